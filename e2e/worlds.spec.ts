import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from '@playwright/test';
import { GALLERY } from '../web/files/gallery.ts';
import { BEACON, JOINTS, write, zip } from './files.ts';
import { test } from './studio.ts';

test.beforeEach(({ studio }) => studio.visit());

test('every scene of the gallery opens, and Undo goes back @long', async ({ studio, page }) => {
  const landmarks = ['Saluki', 'hills', 'ramp', 'ball 5', 'tower 10', 'Meerkat', 'Heron', 'Badger'];
  await studio.button('Gallery').click();
  const pictures = page.getByRole('dialog').locator('img');
  await expect
    .poll(() =>
      pictures.evaluateAll((all: HTMLImageElement[]) => all.map((img) => img.naturalWidth > 0)),
    )
    .toEqual(GALLERY.map(() => true));
  await studio.button('Cancel').click();

  for (const [i, { title }] of GALLERY.filter(({ controller }) => !controller).entries()) {
    await studio.openScene(title);
    await expect(studio.body(landmarks[i])).toBeVisible();
    await expect(studio.problems).toHaveCount(0);
  }
  await studio.setTarget('left_wheels', 3);
  await studio.expectReading('left_wheels measured', 3, 0.5);
  await studio.button('Undo').click();
  await studio.expectRobot('Heron');
});

test('the ballbot balances, drives and stops', async ({ studio, page }) => {
  await studio.openScene('Ballbot');
  await studio.button('Drive').click();
  await expect(studio.button('mpc')).toHaveAttribute('aria-pressed', 'true');
  await page.keyboard.down('w');
  await expect.poll(() => studio.read('Achieved forward')).toBeGreaterThan(0.3);
  await page.keyboard.up('w');
  await studio.expectReading('Achieved forward', 0, 0.05);
  await studio.button('Simulate').click();
  await studio.body('Meerkat').click();
  await studio.expectReading('pitch measured', 0, 0.05);
  expect(await studio.read('ball_x measured')).toBeGreaterThan(0.1);
});

test('a learned scene starts under its policy, which drives the robot', async ({
  studio,
  page,
}) => {
  await studio.openScene('Learned trot');
  await studio.button('Drive').click();
  await expect(studio.button('mpc_net')).toHaveAttribute('aria-pressed', 'true');
  await page.keyboard.down('w');
  await expect.poll(() => studio.read('Achieved forward')).toBeGreaterThan(0.3);
  await page.keyboard.up('w');
  await expect(studio.button('mpc_net')).toHaveAttribute('aria-pressed', 'true');
  await expect(studio.problems).toHaveCount(0);
});

test('an export holds its assets, and loads in a fresh page', async ({ studio, page }) => {
  await studio.drop(zip(BEACON));
  await studio.choose('beacon.urdf');
  await studio.expectRobot('beacon');
  await studio.pause();
  await studio.add('Terrain');
  await studio.add('Sphere');
  await studio.type('Mass', 7);
  await studio.showPanel('World');
  await studio.type('Gravity z', -3.71);

  const downloading = page.waitForEvent('download');
  await studio.button('Export').click();
  const download = await downloading;
  const saved = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(saved);

  // A reload brings the same scene back, which would prove nothing of the export.
  await studio.visit();
  await studio.openScene('Flat ground');
  await studio.expectRobot('Saluki');
  await studio.drop(saved);
  await studio.expectObjects('ground', 'beacon', 'terrain', 'sphere');
  await expect(page.getByText('2 meshes · 1 texture')).toBeVisible();
  await expect(studio.body('sphere')).toContainText('7 kg');
  await expect(studio.problems).toHaveCount(0);
  await studio.showPanel('World');
  await expect(studio.labelled('Gravity z')).toHaveValue('−3.71');
});

test('a template asks for its parameters, and Stop stays in reach', async ({ studio, page }) => {
  const template = `<raisim><objects><ground name="ground"/>
    <array idx="@@i" start="1" end="@@count">
      <sphere name="ball @@i" mass="1"><dim radius="@@radius"/><state pos="@@i 0 1"/></sphere>
    </array><teapot/></objects></raisim>`;
  await studio.drop(write('balls.xml', template));
  const dialog = page.getByRole('dialog', { name: 'Set parameters' });
  await dialog.getByLabel('count').fill('2');
  await dialog.getByLabel('radius').fill('0.25');
  await studio.button('Stop').click();
  await expect(studio.button('Source')).toHaveText('Simulation paused');
  await studio.button('Load').click();

  await studio.expectObjects('ground', 'ball 1', 'ball 2');
  await expect(studio.problems).toHaveText([/teapot.*balls\.xml:4/]);
  await studio.body('ball 2').click();
  await studio.expectReading('Position z', 0.25, 0.002);

  await studio.button('Gallery').click();
  await studio.button('Stairs').press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(studio.button('Source')).toHaveText('Simulation paused');
});

test('MJCF brings its floor, its keyframes and its actuators', async ({ studio }) => {
  const model = `<mujoco model="crane"><compiler angle="radian"/>
    <worldbody><geom name="floor" type="plane" size="2 2 0.1"/>
      <body name="jib" pos="0 0 0.5"><joint name="slew" axis="0 0 1" range="-2 2"/>
        <geom type="capsule" fromto="0 0 0 0.4 0 0" size="0.03"/></body></worldbody>
    <actuator><position joint="slew" kp="20" kv="2"/></actuator>
    <keyframe><key name="aside" qpos="1" ctrl="1"/></keyframe></mujoco>`;
  await studio.drop(write('crane.xml', model));
  await expect(studio.body('floor')).toBeVisible();
  await studio.setTarget('slew', -0.5);
  await studio.expectReading('slew measured', -0.5, 0.01);
  await studio.button('Keyframe aside').click();
  await studio.expectReading('slew measured', 1, 0.01);
  await expect(studio.problems).toHaveCount(0);
});

test('a xacro package is expanded, with its arguments asked for', async ({ studio, page }) => {
  const robot = (body: string): string =>
    `<robot name="brick" xmlns:xacro="http://www.ros.org/wiki/xacro">${body}</robot>`;
  const macros = robot(`<xacro:macro name="brick" params="mass"><link name="brick">
    <inertial><mass value="\${2 * mass}"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>
    <collision><geometry><box size="0.4 0.2 0.1"/></geometry></collision></link></xacro:macro>`);
  const main = robot(`<xacro:include filename="$(find bricks)/urdf/macros.xacro"/>
    <xacro:arg name="mass"/><xacro:brick mass="$(arg mass)"/>`);
  write('src/urdf/macros.xacro', macros);
  write('src/urdf/brick.urdf.xacro', main);
  await studio.drop(dirname(write('src/package.xml', '<package><name>bricks</name></package>')));
  await page.getByRole('dialog').getByLabel('mass').fill('3');
  await page.keyboard.press('Enter');
  await studio.expectObjects('ground', 'brick');
  await expect(page.getByText('6 kg · 0 joints')).toBeVisible();
});

test('a broken zip in a folder is listed, and the rest loads', async ({ studio }) => {
  write('project/old.zip', readFileSync(zip(BEACON)).subarray(0, 200));
  await studio.drop(dirname(write('project/joints.urdf', readFileSync(JOINTS))));
  await studio.expectRobot('joints');
  await expect(studio.problems).toHaveText([/project\/old\.zip/]);
});

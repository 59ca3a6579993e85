import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inertial, link, robot } from '../worker/formats/testing/robots.ts';
import { ball, objects, world } from '../worker/formats/testing/worlds.ts';
import { folderWith, sultana, sultanaJson } from './testing/harness.ts';

const CRATE = robot(
  link(
    'crate',
    `${inertial()}<collision><geometry><box size="0.4 0.4 0.2"/></geometry></collision>`,
  ),
);

test('a crate comes to rest on the ground', async () => {
  const file = join(folderWith({ 'crate.urdf': CRATE }), 'crate.urdf');
  const close = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 2));
  expect(await sultanaJson('simulate', file, '--seconds', '1.5')).toEqual({
    time: 1.5,
    objects: [{ name: 'test', position: close([0, 0, 0.1]), orientation: close([1, 0, 0, 0]) }],
    sensors: [],
  });
  expect((await sultana('simulate', file)).stdout).toMatch(/^Time +5 s$/m);
});

test("each sensor gives its last reading, and a lidar's is a whole turn", async () => {
  const rays = `<yaw samples="4"/><pitch samples="1" min_angle="-0.5" max_angle="-0.5"/>
    <spin direction="clockwise" rate="10"/><range min="0" max="9"/>`;
  const lens = '<image width="1" height="2"/><clip near="0.01" far="9"/>';
  const folder = folderWith({
    'crate.urdf': CRATE.replace('name="crate"', 'name="crate" sensor="kit.xml"'),
    'kit.xml': `<sensor_set><origin xyz="0 0 0.9"/><link>
      <sensor name="i" type="imu" update_rate="100"/>
      <sensor name="d" type="depth" update_rate="4"><camera horizontal_fov="${Math.PI / 2}">${lens}</camera></sensor>
      <sensor name="l" type="spinning_lidar" update_rate="40">${rays}</sensor>
      <sensor name="slow" type="imu" update_rate="0.1"/>
    </link></sensor_set>`,
  });
  const file = join(folder, 'crate.urdf');
  const close = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 2));
  const out = 1 / Math.tan(0.5);
  const points = [
    [out, 0, -1],
    [0, -out, -1],
    [-out, 0, -1],
    [0, out, -1],
  ].map(close);
  expect((await sultanaJson('simulate', file, '--seconds', '1.1')).sensors).toMatchObject([
    { name: 'i', type: 'imu', time: 1.1, linearAcceleration: close([0, 0, 9.81]) },
    { name: 'd', type: 'depth', time: 1, depth: [null, ...close([1])] },
    { name: 'l', type: 'spinning_lidar', link: 'crate', points },
    expect.not.objectContaining({ time: expect.anything() }),
  ]);
  expect((await sultana('simulate', file)).stdout).toMatch(/^crate\/l +spinning_lidar +4 points$/m);
  expect((await sultana('inspect', file)).stdout).toMatch(/^crate\/d +depth +4 Hz +1 × 2 pixels/m);
});

test("a world runs with its own gravity, step and the caller's parameters, and lists every object", async () => {
  const text = world(
    '<gravity value="0 0 -@@g"/><timeStep value="0.01"/>',
    objects(
      '<ground name="floor" height="-1"/>',
      ball('a', '', '<state pos="0 0 @@z" lin_vel="3 0 0"/>'),
    ),
  );
  const file = join(folderWith({ 'w.xml': text }), 'w.xml');
  expect(
    await sultanaJson('simulate', file, '--seconds', '1', '--param', 'g=2', '--param', 'z:=5'),
  ).toMatchObject({
    time: 1,
    objects: [
      { name: 'floor', position: [0, 0, -1], orientation: [1, 0, 0, 0] },
      { name: 'a', position: [3, 0, 4].map((value) => expect.closeTo(value, 6)) },
    ],
  });
  expect(await sultana('simulate', file)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/w\.xml:2:\d+: .*"g", "z".*--param/),
  });
  expect(await sultana('simulate', file, '--param', 'g')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('NAME=VALUE'),
  });
});

test.each([
  ['no collision shape', CRATE.replaceAll('collision>', 'visual>')],
  ['weighs nothing', CRATE.replace(inertial(), '')],
])(
  'a robot made only for display rests on the ground with its base fixed: %s',
  async (why, text) => {
    const file = join(folderWith({ 'crate.urdf': text }), 'crate.urdf');
    const { stdout, stderr } = await sultana('simulate', file, '--seconds', '1', '--json');
    expect(stderr).toContain(why);
    expect(JSON.parse(stdout).objects[0].position[2]).toBeCloseTo(0.1, 9);
  },
);

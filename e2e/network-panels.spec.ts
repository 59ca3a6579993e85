import { readFileSync } from 'node:fs';
import { expect, type Locator, type Page, test } from '@playwright/test';
import { write } from './files.ts';
import { testWithRobot } from './robot-process.ts';
import type { Studio } from './studio.ts';

const HEIGHT = 'robot_state.base_pos[2]';

const TUNING = `# Softer, for the gravel yard.
gains:
  kp_scale: 1.5 # It rang at 2.
stand_time: 2.0
paint: red
`;

function panel(page: Page, name: string): Locator {
  return page.getByRole('region', { name, exact: true });
}

function row(within: Locator, name: string): Locator {
  return within.getByRole('listitem', { name, exact: true });
}

async function saved(studio: Studio, button: string): Promise<string> {
  const download = studio.page.waitForEvent('download');
  await studio.button(button).click();
  return readFileSync(await (await download).path(), 'utf8');
}

testWithRobot(
  'a gain is tuned, and its effect is seen',
  ['in the page'],
  async ({ studio, page }) => {
    const [topics, inspector] = [panel(page, 'Topics'), panel(page, 'Inspector')];
    const gain = studio.labelled('gains/kp_scale');
    await studio.button('Network').click();

    await test.step('topics are measured, but not the latched ones', async () => {
      await expect(row(topics, 'odom')).toHaveText(
        /nav_msgs\/Odometry [1-9][\d.]* Hz [\d.]+ kB\/s/,
      );
      await expect(row(topics, 'tf_static')).toContainText('latched');
      await expect(studio.labelled('topic joy_sig, from robot to studio')).toBeVisible();
      await expect(studio.labelled('topic tf_static, from robot to nobody')).toBeAttached();
      await panel(page, 'Graph').getByRole('button', { name: 'Services' }).click();
      await expect(studio.labelled('action move_joints, from nobody to robot')).toBeAttached();
    });

    await test.step('a hidden panel subscribes to nothing', async () => {
      await studio.showPanel('Tasks');
      await expect(page.getByRole('row', { name: /^publish_state/ })).toHaveText(
        /%.*[1-9].* Hz.*ms/,
      );
      await row(topics, 'robot_state').click();
      await studio.showPanel('Graph');
      await expect(studio.labelled('topic joy_sig, from robot to nobody')).toBeAttached();
      await expect(studio.labelled('topic tasks, from robot to nobody')).toBeAttached();
    });

    await expect(row(inspector, 'state')).toContainText('IN_CONTROL');
    await row(inspector, 'base_pos[2]').click();
    await expect.poll(() => studio.read(HEIGHT)).toBeGreaterThan(0.2);
    const standing = await studio.read(HEIGHT);

    await test.step('the robot sinks, and rises on undo', async () => {
      await studio.showPanel('Parameters');
      await studio.type('gains/kp_scale', 9);
      await expect(panel(page, 'Parameters').getByRole('alert')).toHaveText(
        /above the maximum of 4/,
      );
      await studio.type('gains/kp_scale', '0,02');
      await expect(studio.button('Reset gains/kp_scale')).toBeVisible();
      await expect.poll(() => studio.read(HEIGHT)).toBeLessThan(standing - 0.03);
      await gain.press('Control+z');
      await expect(gain).toHaveValue('1');
      await studio.expectReading(HEIGHT, standing, 0.02);
    });

    await test.step('a drag is one step', async () => {
      const { x, y, width, height } = (await studio
        .labelled('gains/kp_scale slider')
        .boundingBox())!;
      const at = (share: number) => ({ x: x + share * width, y: y + height / 2 });
      await studio.drag(at(0.3), at(0.5));
      await expect(gain).toHaveValue(/^(?:1\.9|2)/);
      await studio.button('Undo parameter change').click();
      await expect(gain).toHaveValue('1');
      await expect(studio.button('Undo parameter change')).toBeDisabled();
    });

    await test.step('a file is applied whole or not at all, and exported with its comments', async () => {
      const review = panel(page, 'Import');
      await studio.drop(write('wrong.yaml', TUNING.replace('2.0', '99')));
      await expect(review).toContainText('stand_time: 99 is above the maximum of 10');
      await expect(studio.button('Apply')).toBeDisabled();
      await studio.drop(write('yard.yaml', TUNING));
      await expect(review.getByRole('listitem')).toHaveText([
        /kp_scale: 1 → 1.5/,
        /stand_time/,
        'paint',
      ]);
      await studio.button('Apply').click();
      await expect(gain).toHaveValue('1.5');
      await studio.type('gains/kp_scale', 1.25);
      await expect(panel(page, 'Parameters').locator('[aria-busy=true]')).toHaveCount(0);
      const exported = await saved(studio, 'Export YAML');
      expect(exported).toContain(
        '# Softer, for the gravel yard.\ngains:\n  kp_scale: 1.25 # It rang at 2.',
      );
    });

    await studio.labelled('Window').selectOption('5 min');
    const [titles, ...lines] = (await saved(studio, 'Export CSV')).trim().split('\r\n');
    expect(titles).toBe(`"time (s)","${HEIGHT} (m)"`);
    const heights = lines.map((line) => Number(line.split(',')[1]));
    expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(0.03);
  },
);

testWithRobot(
  'forms call, publish and send goals',
  ['in another process'],
  async ({ studio, page }) => {
    const forms = panel(page, 'Publish and call');
    const choose = (name: string) => forms.getByRole('button', { name, exact: true }).click();
    const outcome = studio.labelled('Outcome');
    await studio.button('Network').click();

    await test.step('a goal gives feedback, and is canceled', async () => {
      await choose('Actions');
      await studio.labelled('Action').selectOption('move_joints');
      await studio.button('Add to names').click();
      await studio.labelled('names[0]').fill('FL_abduction');
      await studio.button('Add to positions').click();
      await studio.labelled('positions[0]').fill('far');
      await expect(forms.getByRole('alert').first()).toHaveText('Type a number.');
      await expect(studio.button('Send goal')).toBeDisabled();
      await studio.labelled('positions[0]').fill('0.1');
      await studio.labelled('duration').fill('600');
      await studio.button('Send goal').click();
      await expect(row(forms, 'progress')).toHaveText(/[1-9]/);
      await studio.button('Cancel goal').click();
      await expect(outcome).toHaveText('Canceled');
    });

    await test.step('a service answers', async () => {
      await choose('Services');
      await studio.labelled('Service').selectOption('set_listen');
      await studio.labelled('data').fill('vel_cmd/autonomy');
      await studio.button('Call').click();
      await expect(row(forms, 'success')).toContainText('true');
    });

    await test.step('a command repeats until Stop', async () => {
      await studio.showPanel('Plots');
      await studio.labelled('Topic to plot').selectOption('command');
      await studio.type('Field to plot', 'x_vel');
      await choose('Topics');
      await studio.labelled('Topic').fill('vel_cmd/autonomy');
      await studio.labelled('Type').fill('sultana_msgs/VelocityCommand');
      await studio.button('JSON').click();
      await studio.labelled('Message as JSON').fill('{ "x_vel": 0.25 }');
      await studio.button('JSON').click();
      await expect(studio.labelled('x_vel')).toHaveValue('0.25');
      await studio.button('Repeat').click();
      await expect(studio.labelled('Published here')).toContainText(
        'Listened to · repeating at 10 Hz',
      );
      await expect(row(panel(page, 'Topics'), "vel_cmd/autonomy, the studio's")).toContainText(
        'Hz',
      );
      await studio.expectReading('command.x_vel', 0.25, 0);

      await studio.button('Stop').click();
      await expect(forms).toContainText('Publishing ended because Stop was pressed.');
      await expect(row(panel(page, 'Topics'), "vel_cmd/autonomy, the studio's")).toBeHidden();
      await studio.expectReading('command.x_vel', 0, 0);
    });
  },
);

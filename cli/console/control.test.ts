import { expect, test } from 'vitest';
import { Guard } from '../../worker/safety/guard.ts';
import { rig } from '../testing/console-rig.ts';

const PUBLISH = 'pub vel_cmd/console {x_vel: 1}';

test.each([
  [['call go'], 'Call control/take first'],
  [['safety take', PUBLISH], 'Write "safety arm" first'],
  [['safety take', 'safety arm', PUBLISH], 'Write "deadman SECONDS" first'],
  [['safety take', 'safety arm', 'deadman 11'], '0 to 10 seconds'],
  [['safety take', 'safety stop', 'safety arm'], 'pressed Stop'],
  [['safety fly'], 'is none of take'],
])('a real robot does nothing for %j, and the console says what is missing', async (lines, why) => {
  const { robot, run } = await rig();
  const guard = new Guard(robot, { real: true });
  expect(await run(...lines)).toContain(why);
  expect([robot.log, guard.state.deadman]).toEqual([[], false]);
});

test('a script takes control, arms and holds the deadman', async () => {
  const { robot, run, output } = await rig();
  const guard = new Guard(robot, { real: true });
  expect(
    await run('safety take', 'safety arm', 'call go', 'deadman 10', 'deadman 0', 'safety'),
  ).toBeUndefined();
  expect(output.stdout).toContain('You have control.\nThe robot is real, and armed.');
  expect([robot.log, guard.state.real]).toEqual([['go'], true]);
});

test('an older robot is said to have no lease', async () => {
  expect(await (await rig()).run('safety')).toContain('has no lease');
});

import { expect, it } from 'vitest';
import { MEERKAT } from '../../../testing/ballbots.ts';
import { largest } from '../../../testing/numbers.ts';
import { robotNode } from '../../../testing/robot-nodes.ts';
import { State } from '../../robot/messages.ts';

it('a ballbot balances through Stop, and its odometry is of its body', async () => {
  const { system, robot, run, call, latest } = await robotNode(MEERKAT);
  const odom = latest('odom');
  await run(0.5);
  system.setGeneralizedVelocity([1, 0, 0, 0, 0]);
  await run(0.3);
  await call('stop');
  await run(4);
  const [x, , , pitch] = system.getGeneralizedCoordinate();
  expect([robot.state, pitch]).toEqual([State.IN_CONTROL, expect.closeTo(-0.015, 2)]);
  expect(odom.value).toMatchObject({
    child_frame_id: 'body',
    pose: { pose: { position: { x: expect.closeTo(x, 2), z: 0.125 } } },
  });
});

it('a ballbot that has fallen lies on the floor, and stands up where it lies', async () => {
  const { system, robot, run, call } = await robotNode(MEERKAT);
  await run(0.1);
  system.setState([3, 2, 1, 1.1, 0], [0, 0, 0, 0, 0]);
  await run(3);
  expect([robot.state, robot.reason]).toEqual([
    State.MOTOR_DAMPING,
    expect.stringContaining('tipped over'),
  ]);
  const lying = system.getGeneralizedCoordinate();
  expect(lying[3]).toBeLessThan(1.7);

  await call('init_motor');
  expect(await call('stand_up')).toMatchObject({ success: true });
  await run(3);
  const [x, y, , ...tilt] = system.getGeneralizedCoordinate();
  expect(robot.state).toBe(State.IN_CONTROL);
  expect(largest(tilt)).toBeLessThan(0.03);
  expect(Math.hypot(x - lying[0], y - lying[1])).toBeLessThan(0.1);
});

import { describe, expect, it } from 'vitest';
import { driving, rig } from '../../../testing/bridges.ts';
import { pass, settled, watcher } from '../../../testing/guarded.ts';
import type { MemoryRobot } from '../../../testing/memory-robot.ts';
import { addRover } from '../../../testing/ros-rover.ts';
import { TWIST, TWIST_STAMPED } from '../profile/profile.ts';

const CONTROLLER = '/r1/base_controller/cmd_vel';

describe.each(['stop', 'control/stop'])('%s does not say that the robot was told', (service) => {
  it('when the server is down', async () => {
    const { robot, join, bridge } = await rig();
    robot.crash();
    expect(await (await join(watcher('wall'))).call(service)).toMatchObject({ success: false });
    expect(bridge.guard.state.stopped).toBe(true);
  });

  it('when the server hangs', async () => {
    const { robot, operator } = await driving();
    robot.hangs = true;
    const { success, message } = await operator.call(service);
    expect([success, message]).toEqual([false, expect.stringContaining('may still be moving')]);
  });

  it('when the profile has no way to tell it', async () => {
    const { join } = await rig({}, (robot) => {
      for (const name of ['/r1/cmd_vel', '/r2/cmd_vel']) robot.addTopic(name, TWIST);
    });
    const { success, message } = await (await join()).call(service);
    expect([success, message]).toEqual([false, expect.stringContaining('no drive')]);
  });
});

describe('a Stop that is still latched', () => {
  const zeros = (robot: MemoryRobot) => new Set(robot.received.map(({ name }) => name));

  it('goes to the robot’s own topic, though it came before the robot was known', async () => {
    const { robot, join, bridge } = await rig({}, (made) => {
      made.addTopic(CONTROLLER, TWIST_STAMPED);
      made.isUp = false;
    });
    await (await join()).call('stop');
    robot.isUp = true;
    await pass(300);
    expect(zeros(robot)).toEqual(new Set([CONTROLLER]));
    expect(bridge.profile.drive.topic).toBe(CONTROLLER);
  });

  it('goes to a controller that comes up after it', async () => {
    const { robot, join } = await rig({}, () => {});
    await (await join()).call('stop');
    robot.addTopic(CONTROLLER, TWIST_STAMPED);
    await pass(100);
    expect(zeros(robot)).toContain(CONTROLLER);
  });

  it('goes out once the connection may write', async () => {
    const { robot, join, bridge } = await rig({ readOnly: true });
    await (await join()).call('stop');
    bridge.readOnly = false;
    expect(zeros(robot)).toEqual(new Set(['/cmd_vel']));
  });
});

it('a robot that comes back with another type gets no zero of the old one', async () => {
  const { robot } = await driving();
  robot.crash();
  addRover(robot, true);
  const sent = robot.sent.length;
  robot.isUp = true;
  await pass(300);
  expect(robot.sent.slice(sent)).not.toContain(`advertise /cmd_vel ${TWIST}`);
});

it('a Stop zeroes the drive however many other topics have been written', async () => {
  const { robot, join } = await rig({ allow: { topic: ['/lamp*'] } });
  const operator = await join();
  await operator.arm();
  const lamps = Array.from({ length: 256 }, (_, i) =>
    operator.publisher(`lamp${i}`, 'std_msgs/msg/Bool'),
  );
  await pass(10);
  for (const lamp of lamps) lamp.publish({ data: true });
  await pass(10);
  expect(await operator.call('stop')).toMatchObject({ success: true });
  expect(robot.commands[0].velocity).toEqual([0, 0, 0]);
});

describe('while the robot moves, its zero is held up neither', () => {
  it('by a watcher that wants the parameters or the description', async () => {
    const { robot, join, stopPushing } = await driving({}, (made) => {
      addRover(made);
      made.removeTopic('/robot_description');
      made.addService('/rover/list_parameters', 'rcl_interfaces/srv/ListParameters', {
        request: '',
        response: '',
        handle: () => ({}),
      });
    });
    const wall = await join(watcher('wall'));
    for (const topic of ['parameters/changes', 'robot_description']) wall.watch(topic);
    await wall.call('parameters/get');
    await expect(wall.call('rover/list_parameters')).rejects.toThrow('while the robot is driven');
    await pass(100);
    expect(robot.parameterRequests).toBe(0);
    stopPushing();
    await pass(500);
    expect(robot.parameterRequests).toBe(3);
  });

  it('nor by a launch file that brings hundreds of topics, which are followed at rest', async () => {
    const { robot, server, stopPushing } = await driving();
    const mirrored = () => server.getEndpoints().filter(({ name }) => name.startsWith('nav/'));
    for (let i = 0; i < 20; i++) robot.addTopic(`/nav/topic${i}`, TWIST);
    await pass(200);
    expect(mirrored()).toHaveLength(0);
    stopPushing();
    await pass(500);
    expect(mirrored()).toHaveLength(20);
  });

  it('nor by many requests for the parameters at once', async () => {
    const { operator } = await driving();
    const asked = Array.from({ length: 300 }, () => operator.begin('parameters/get'));
    const answers = await settled(Promise.allSettled(asked));
    expect(answers.filter(({ status }) => status === 'fulfilled')).toHaveLength(256);
  });
});

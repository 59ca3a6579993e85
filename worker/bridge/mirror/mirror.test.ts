import { expect, it } from 'vitest';
import { pass, watcher } from '../../../testing/guarded.ts';
import { eventually } from '../../../testing/networks.ts';
import { addRover, ROVER_URDF } from '../../../testing/ros-rover.ts';
import { rig } from '../../../testing/bridges.ts';
import { PACKET_TYPE } from '../../video/names.ts';
import { VideoServer } from '../../video/video-server.ts';

const STRING = 'std_msgs/msg/String';
const frame = (child_frame_id: string, x: number): object => ({
  transforms: [{ child_frame_id, transform: { translation: { x, y: 0, z: 0 } } }],
});

it('subscribes once for all who watch a topic, and no longer than they do', async () => {
  const { robot, join } = await rig();
  const watches = [(await join()).watch('odom'), (await join()).watch('odom')];
  await pass(200);
  expect(robot.sent).toEqual(['subscribe /odom']);
  watches[0].close();
  await pass(10);
  expect(robot.subscriptions('/odom')).toBe(1);
  watches[1].close();
  await pass(10);
  expect(robot.subscriptions('/odom')).toBe(0);
});

it('starts while the upstream is down, and a watcher carries on through its restarts', async () => {
  const { robot, join, bridge } = await rig({}, (made) => {
    addRover(made);
    made.isUp = false;
  });
  const joints = (await join()).watch('joint_states');
  expect(bridge.status).toMatchObject({ connected: false, error: 'Nothing answers.' });
  for (let restart = 0; restart < 2; restart++) {
    joints.length = 0;
    robot.isUp = true;
    await pass(2100);
    expect(joints.length).toBeGreaterThan(0);
    robot.crash();
    await pass(10);
  }
});

it('keeps the static transforms of every publisher for whoever comes late', async () => {
  const { robot, join } = await rig();
  (await join()).watch('tf_static');
  await pass(10);
  robot.publish('/tf_static', frame('gps', 1));
  robot.publish('/tf_static', frame('camera', 2));
  const late = (await join()).watch('tf_static');
  await pass(10);
  expect(late).toMatchObject([
    {
      transforms: [
        { child_frame_id: 'camera', transform: { translation: { x: 2 } } },
        { child_frame_id: 'lidar' },
        { child_frame_id: 'gps' },
      ],
    },
  ]);
});

it('leaves the others running when a topic’s schema or message is bad', async () => {
  const { robot, join, bridge, errors } = await rig();
  robot.addTopic('/odd', 'odd_msgs/msg/Odd', { schema: 'float65 x' });
  const peer = await join();
  const [state, joints] = [peer.watch('robot_state'), peer.watch('joint_states')];
  await pass(10);
  robot.removeTopic('/battery_state');
  robot.addTopic('/battery_state', 'sensor_msgs/msg/BatteryState');
  await pass(1);
  robot.publish('/battery_state', Uint8Array.of(0, 1, 0, 0, 7));
  await pass(200);
  expect(bridge.status.problems.map(({ subject }) => subject)).toEqual(['/odd', '/battery_state']);
  expect(bridge.status.problems.every(({ remedy }) => remedy.startsWith('Check'))).toBe(true);
  expect([state.at(-1).state, joints.length > 0, errors]).toEqual([7, true, []]);
  robot.removeTopic('/odd');
  await pass(1);
  expect(bridge.status.problems).toHaveLength(1);
});

it('moves a name that it has a use for under ros/', async () => {
  const { robot, join } = await rig();
  for (const name of ['/robot_state', '/control/state', '/ros/x']) robot.addTopic(name, STRING);
  const { connection } = await join();
  const ofRobot = connection.getEndpoints().filter(({ name }) => name.startsWith('ros/'));
  expect(ofRobot.map(({ name }) => name).sort()).toEqual([
    'ros/control/state',
    'ros/robot_description',
    'ros/robot_state',
    'ros/ros/x',
  ]);
});

it('moves a topic that comes after a camera’s companion has taken its name', async () => {
  const { robot, join, bridge, server } = await rig();
  new VideoServer(server, { findEncoders: () => new Promise(() => {}), warn() {} });
  for (const name of ['/early', '/late']) robot.addTopic(name, 'sensor_msgs/msg/Image');
  robot.addTopic('/early/video', STRING);
  await pass(10);
  robot.addTopic('/late/video', STRING);
  await pass(10);
  const offered = (await join()).connection.getEndpoints();
  const videos = offered.filter(({ name }) => /(early|late)\/video/.test(name));
  expect(bridge.status.problems).toEqual([]);
  expect(Object.fromEntries(videos.map(({ name, type }) => [name, type]))).toEqual({
    'early/video': STRING,
    'late/video': PACKET_TYPE,
    'ros/late/video': STRING,
  });
});

it('makes a state of joints from several publishers, odometry and the battery', async () => {
  const { robot, join } = await rig();
  const state = (await join()).watch('robot_state');
  await pass(10);
  robot.publish('/joint_states', { name: ['gripper'], position: [0.02] });
  await pass(200);
  const { voltage, min_voltage, max_voltage, ...rest } = state.at(-1) as Record<string, number>;
  expect((voltage - min_voltage) / (max_voltage - min_voltage)).toBeCloseTo(0.75);
  expect({ voltage, ...rest }).toMatchObject({
    voltage: 24.5,
    current: 1.5,
    base_pos: Float64Array.of(1, 2, 0.1),
    actuator_states: [
      { name: 'gripper', position: 0.02, velocity: NaN },
      { name: 'left_wheel_joint', effort: 0.25 },
      { name: 'right_wheel_joint' },
    ],
  });
});

it('gives a new description none of the last one’s meshes', async () => {
  const { robot, join } = await rig();
  const peer = await join();
  const [descriptions, meshes] = [peer.watch('robot_description'), peer.watch('robot_meshes')];
  await eventually(() => expect(meshes).toHaveLength(1));
  const other = '<robot name="box"><link name="base"/></robot>';
  robot.publish('/robot_description', { data: other });
  await pass(50);
  expect(descriptions).toEqual([{ data: ROVER_URDF }, { data: other }]);
  expect(meshes).toMatchObject([{ meshes: { length: 1 } }, { meshes: [] }]);
});

it('lets a watcher read parameters by a node’s own service, a few at a time', async () => {
  const { robot, join } = await rig();
  robot.addService('/rover/list_parameters', 'rcl_interfaces/srv/ListParameters', {
    request: '',
    response: 'bool ok',
    handle: () => new Promise((resolve) => setTimeout(resolve, 100, { ok: true })),
  });
  const wall = await join(watcher('wall'));
  const calls = Promise.allSettled(
    Array.from({ length: 40 }, () => wall.begin('rover/list_parameters')),
  );
  await pass(200);
  expect((await calls).filter(({ status }) => status === 'fulfilled')).toHaveLength(32);
});

it('keeps no joint whose name is too long, which would grow without bound', async () => {
  const { robot, join } = await rig({}, (made) =>
    made.addTopic('/joint_states', 'sensor_msgs/msg/JointState'),
  );
  const states = (await join()).watch('robot_state');
  await pass(10);
  robot.publish('/joint_states', { name: ['x'.repeat(1025), 'w'.repeat(1024)] });
  await pass(100);
  expect(states.at(-1).actuator_states).toMatchObject([{ name: 'w'.repeat(1024) }]);
});

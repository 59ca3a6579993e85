// Each limit, from just beyond it.
import { expect, it } from 'vitest';
import { rig } from '../../testing/bridges.ts';
import { pass } from '../../testing/guarded.ts';
import { addRover } from '../../testing/ros-rover.ts';
import { MessageRegistry } from '../messages/registry.ts';
import { codecFromSchema } from '../messages/schema.ts';
import { Room } from './mirror/names.ts';
import { readProfile } from './profile/profile.ts';

const TEXT = 'std_msgs/msg/String';
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

it.each([
  [4000, 1, 'the limit is 4,000'],
  [48, 2 ** 18, '12 MB of schemas'],
  [0, 2 ** 18 + 1, 'over 256 KB'],
])('mirrors %i schemas of %i characters', (count, characters, refusal) => {
  const room = new Room();
  const codec = { schema: '#'.repeat(characters) };
  const hold = () => room.hold([{ codec: () => codec }], () => () => {});
  times(count, hold);
  expect(hold).toThrow(refusal);
});

it('lists 20 problems of a kind', async () => {
  const { bridge } = await rig({}, (robot) =>
    times(21, (i) => robot.addTopic(`/broken${i}`, 'lab/msg/Broken', { schema: 'no such' })),
  );
  expect(bridge.status.problems.filter(({ subject }) => subject.includes('broken'))).toHaveLength(
    20,
  );
});

it('writes 256 topics', async () => {
  const { robot, bridge, join } = await rig({ allow: { topic: ['/say*'] } });
  const operator = await join();
  await operator.arm();
  const publishers = times(257, (i) => operator.publisher(`say${i}`, TEXT));
  await pass(100);
  for (const publisher of publishers) publisher.publish({});
  await pass(1500);
  expect(bridge.status.problems).toMatchObject([{ cause: expect.stringContaining('256 topics') }]);
  expect(robot.received.map(({ name }) => name)).not.toContain('/say256');
});

it('lets 32 reads wait, of 16 KB each', async () => {
  const { join } = await rig({}, (robot) =>
    robot.addService('/rover/get_parameters', 'rcl_interfaces/srv/GetParameters', {
      request: 'string[] names',
      response: '',
      handle: () => new Promise(() => {}),
    }),
  );
  const { node, connection } = await join();
  const client = node.createClient('rover/get_parameters', undefined, { connection });
  const refusals = [];
  for (const names of [['x'.repeat(16_384)], ...times(33, () => [])])
    client.call({ names }).catch(({ message }) => refusals.push(message));
  await pass(100);
  expect(refusals).toEqual([
    expect.stringContaining('16,384 bytes'),
    expect.stringContaining('32 reads'),
  ]);
});

it('keeps 512 joints and 10,000 static transforms', async () => {
  const { robot, join } = await rig({}, addRover);
  const peer = await join();
  robot.removeTopic('/joint_states');
  robot.addTopic('/joint_states', 'sensor_msgs/msg/JointState');
  const [states, frames] = [peer.watch('robot_state'), peer.watch('tf_static')];
  await pass(100);
  const registry = new MessageRegistry();
  const joints = { name: times(513, (i) => `j${i}`), position: new Float64Array(513) };
  const transforms = ['x'.repeat(1025), ...times(10_001, (i) => `f${i}`)].map((child_frame_id) => ({
    child_frame_id,
  }));
  robot.publish('/joint_states', registry.encode('sensor_msgs/JointState', joints));
  robot.publish('/tf_static', registry.encode('tf2_msgs/TFMessage', { transforms }));
  await pass(300);
  expect([states.at(-1).actuator_states.length, frames.at(-1).transforms.length]).toEqual([
    512, 10_000,
  ]);
  expect(frames.at(-1).transforms.some((one) => one.child_frame_id.length > 1024)).toBe(false);
});

it('refuses a profile of over 128 KB', () => {
  expect(() => readProfile('#'.repeat(128 * 1024 + 1), 'a.yaml')).toThrow('too long for a profile');
});

it('mirrors 200 actions, names one that it leaves out, and takes that when there is room', async () => {
  const { robot, bridge, server } = await rig({}, () => {});
  const { actions, changed } = robot.peer;
  const codec = codecFromSchema('lab/msg/Part', 'bool on');
  const [goal, result, feedback] = times(3, () => ({ schema: codec.schema, codec: () => codec }));
  for (const name of times(201, (i) => `/go${i}`))
    actions.set(name, { name, type: 'lab/action/Go', goal, result, feedback });
  const mirrored = async () => {
    changed.emit();
    await pass(100);
    const names = server.getEndpoints().map(({ name }) => name);
    return names.filter((name) => /^go.*send_goal$/.test(name));
  };
  expect(await mirrored()).toHaveLength(200);
  expect(bridge.status.problems).toContainEqual(
    expect.objectContaining({ subject: '/go200', cause: expect.stringContaining('200 actions') }),
  );
  actions.delete('/go0');
  expect(await mirrored()).toContain('go200/_action/send_goal');
  expect(bridge.status.problems.map(({ subject }) => subject)).not.toContain('/go200');
});

it('lets 256 requests for parameters wait', async () => {
  const { node, connection } = await (await rig()).join();
  const client = node.createClient('parameters/get', undefined, { connection });
  const refusals = [];
  times(257, () => client.call({}).catch(({ message }) => refusals.push(message)));
  await pass(1000);
  expect(refusals).toEqual([expect.stringContaining('256 requests for parameters')]);
});

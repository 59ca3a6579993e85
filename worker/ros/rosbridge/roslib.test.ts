// roslib is the reference: it must understand the test server, and we must say what it says.
import { Action, Param, Ros, Service, Topic } from 'roslib';
import { expect, it, onTestFinished } from 'vitest';
import { call, connect, COUNT, NEVER, served, until } from '../../../testing/ros-peers.ts';
import { RosbridgeRobot } from '../../../testing/rosbridge-robot.ts';

async function roslibAt({ url }) {
  const ros = new Ros();
  ros.on('error', (error) => expect.unreachable(String(error)));
  onTestFinished(() => ros.close());
  await ros.connect(url);
  return ros;
}

const answer = (ask) => new Promise(ask);

/** Ids are each client's own, and a service's name may be relative. */
function comparable(frames) {
  return frames.map(({ id, service, ...frame }) => ({
    ...frame,
    id: typeof id,
    service: service?.replace(/^\/?/, '/'),
  }));
}

it.each(['none', 'cbor', 'cbor-raw'])(
  'our frames are those of roslib, with compression %s',
  async (compression) => {
    const robot = await served(RosbridgeRobot.start());
    robot.addAction('/count', 'lab/action/Count', COUNT);
    const twist = { linear: { x: 0.5, y: 0, z: 0 }, angular: { x: 0, y: 0, z: -1 } };

    const ros = await roslibAt(robot);
    const image = new Topic({
      ros,
      name: '/camera/image_raw',
      messageType: 'sensor_msgs/msg/Image',
      compression,
      queue_length: 1,
    });
    image.subscribe(() => {});
    image.unsubscribe();
    const drive = new Topic({
      ros,
      name: '/cmd_vel',
      messageType: 'geometry_msgs/msg/Twist',
      queue_size: 1,
    });
    drive.publish(twist);
    drive.unadvertise();
    await answer((...ends) =>
      new Service({ ros, name: '/set_lights' }).callService({ data: true }, ...ends),
    );
    const retries = new Param({ ros, name: '/rover:retries' });
    await answer((...ends) => retries.set(5, ...ends));
    expect(await answer((...ends) => retries.get(...ends))).toBe(5);
    await answer((done) => {
      const count = new Action({ ros, name: '/count', actionType: 'lab/action/Count' });
      const id = count.sendGoal({ target: 0 }, done, () => count.cancelGoal(id), done);
    });
    const theirs = robot.frames.splice(0);

    const peer = await connect(robot, { compression, pollMs: 1e6 });
    robot.frames.length = 0;
    peer.subscribe('/camera/image_raw', () => {})();
    const topic = peer.topics.get('/cmd_vel');
    const publisher = peer.advertise(topic);
    publisher.publish(topic.layout.codec().encode(twist));
    publisher.close();
    await call(peer, '/set_lights', { data: true });
    await peer.setParameters([{ node: '/rover', name: 'retries', value: 5 }], NEVER);
    const controller = new AbortController();
    await peer.sendGoal(
      '/count',
      peer.actions.get('/count').goal.codec().encode({}),
      controller.signal,
      () => controller.abort(),
    );

    expect(theirs).toHaveLength(10);
    // A cancel is repeated until the goal ends.
    expect(comparable(robot.frames.slice(0, 10))).toEqual(comparable(theirs));
    expect(robot.errors).toEqual([]);
  },
);

it('roslib reads what the test server sends', async () => {
  const robot = await served(RosbridgeRobot.start({ fragmentSize: 300 }));
  robot.addAction('/count', 'lab/action/Count', COUNT);
  const ros = await roslibAt(robot);
  async function first(name, compression) {
    const topic = new Topic({ ros, name, messageType: robot.topics.get(name).type, compression });
    return answer((done) => topic.subscribe(done));
  }
  const [joints, image, battery, cloud] = await Promise.all([
    first('/joint_states', 'cbor'),
    first('/camera/image_raw', 'none'),
    first('/battery_state', 'none'),
    first('/points', 'cbor-raw'),
  ]);
  expect(joints.effort).toEqual(Float64Array.of(0.25, 0.5));
  expect(atob(image.data)).toHaveLength(64 * 48 * 3);
  expect(battery).toMatchObject({ voltage: 24.5, charge: null });
  expect(robot.topics.get('/points').codec.decode(cloud.bytes).width).toBe(360);

  const { topics, typedefs_full_text } = await answer((...ends) =>
    ros.getTopicsAndRawTypes(...ends),
  );
  expect(typedefs_full_text[topics.indexOf('/cmd_vel')]).toContain('MSG: geometry_msgs/Vector3');
  expect(await answer((...ends) => ros.getServiceType('/set_lights', ...ends))).toBe(
    'std_srvs/srv/SetBool',
  );
  const details = await answer((...ends) =>
    ros.getMessageDetails('geometry_msgs/msg/Twist', ...ends),
  );
  expect(ros.decodeTypeDefs(details).linear).toEqual({ x: 'double', y: 'double', z: 'double' });
  expect(await answer((...ends) => ros.getActionServers(...ends))).toEqual(['/count']);
  expect(await answer((...ends) => ros.getParams(...ends))).toContain('/rover:max_speed');
  await expect(
    answer((...ends) => new Service({ ros, name: '/none' }).callService({}, ...ends)),
  ).rejects.toMatch('does not exist');
  const heard = [];
  const hear = (values) => heard.push(values);
  new Action({ ros, name: '/count', actionType: 'lab/action/Count' }).sendGoal(
    { target: 1 },
    hear,
    hear,
  );
  await until(() => expect(heard).toEqual([{ reached: 0 }, { reached: 1 }, { total: 0.5 }]));
});

import { expect, it } from 'vitest';
import { near, posingPolicy } from '../../testing/driving.ts';
import { eventually, network } from '../../testing/networks.ts';
import { fromDisk, Rig } from '../../testing/studio.ts';
import { SENSOR_DEFAULTS } from '../formats/sensors/sensor-model.ts';
import { State } from '../robot/messages.ts';
import { withObject, without } from './document.ts';

const FILES = ['worlds/flat-ground.xml', 'worlds/classes/saluki.xml', 'robots/saluki/saluki.urdf'];

async function connected() {
  const rig = await Rig.play(fromDisk(FILES, 'public'));
  const [id, { name }] = [...rig.document.objects].find(([, { kind }]) => kind === 'robot');
  const gui = network('gui');
  const { port1, port2 } = new MessageChannel();
  rig.session.serveRobot(id, port2);
  const connection = await gui.connect(port1);
  const heard = { state: undefined, parameters: [] };
  const parameters = gui.node.createParameterClient({ connection });
  parameters.watch((all) => (heard.parameters = all));
  gui.node.createSubscriber('robot_state', undefined, ({ state }) => (heard.state = state), {
    connection,
  });
  const call = (service: string, request = {}) =>
    gui.node.createClient(service, undefined, { connection }).call(request, { timeoutMs: 60_000 });
  const reaches = (state: number) => eventually(() => expect(heard.state).toBe(state));
  return {
    rig,
    id,
    name,
    gui,
    connection,
    parameters,
    heard,
    call,
    reaches,
    height: () => rig.position(name)[2],
  };
}

it("sits the scene's robot down, and the studio's Stop ends that for good", async () => {
  const { rig, call, reaches, height } = await connected();
  const sitting = call('sit_down');
  await reaches(State.SITDOWN_MODE);
  rig.wait(0.75);
  rig.session.stop();
  await sitting;
  expect((await call('stand_up')).message).toMatch(/paused/);
  rig.session.play();
  rig.wait(3);
  await reaches(State.MOTOR_ENABLED);
  expect(height()).toBeCloseTo(0.26, 1);
});

it('keeps tuning through a reset, which stands the robot up again', async () => {
  const { rig, call, reaches, parameters, heard, height } = await connected();
  await parameters.set({ 'gains/kp_scale': 2 });
  await call('stop_motor');
  await reaches(State.MOTOR_DISABLED);
  rig.wait(1);
  expect(height()).toBeLessThan(0.2);
  heard.parameters = [];
  rig.session.reset();
  rig.wait(1);
  await reaches(State.IN_CONTROL);
  expect(height()).toBeGreaterThan(0.33);
  await eventually(() =>
    expect(heard.parameters[0]).toMatchObject({ path: 'gains/kp_scale', value: 2, default: 1 }),
  );
});

it('hangs up when the robot is deleted', async () => {
  const { rig, id, connection } = await connected();
  rig.show(without(rig.document, id));
  await eventually(() => expect(connection.state).toBe('closed'));
});

it("ends a walk at the studio's Stop, and stands still when played again", async () => {
  const { rig, name, gui, call, parameters, heard, reaches, height } = await connected();
  await parameters.set({ joy_allowable_delay_time: 5 });
  const commands = gui.node.createPublisher('vel_cmd/gui', 'sultana_msgs/msg/VelocityCommand');
  await call('load_controller', { data: 'mpc' });
  await call('set_listen', { data: `vel_cmd/gui<&>${gui.id}` });
  for (let i = 0; i < 200 && rig.position(name)[0] < 0.3; i++) {
    commands.publish({ x_vel: 0.6 });
    await call('describe_robot');
    rig.wait(0.1);
  }
  const [x] = rig.position(name);
  expect(x).toBeGreaterThan(0.3);
  rig.session.stop();
  rig.session.play();
  rig.wait(2);
  heard.state = undefined;
  await reaches(State.IN_CONTROL);
  expect([rig.position(name)[0], height()]).toEqual(near([x, 0.37], 0.08));
});

it('keeps a policy through a reset, and repeats its run exactly', async () => {
  const { rig, id, name, call } = await connected();
  const joints = rig.robots.get(id).joints.map((joint) => joint.name);
  const pose = joints.map((joint) => 1.3 * rig.measured(name, joint)[0]);
  expect(await call('load_policy', posingPolicy(joints, pose))).toMatchObject({ success: true });
  await call('load_controller', { data: 'policy' });
  const runs = [];
  for (const pauseMs of [0, 500]) {
    rig.session.reset();
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
    await rig.run(1);
    runs.push([rig.time, rig.frame(name).poses]);
  }
  expect(runs[1]).toEqual(runs[0]);
  expect(rig.time).toBeCloseTo(1);
  expect(joints.map((joint) => rig.measured(name, joint)[0])).toEqual(near(pose, 0.2));
});

it('balances a ballbot that nobody has connected to, also after a reset', async () => {
  const rig = await Rig.play(
    fromDisk(['worlds/ballbot.xml', 'robots/meerkat/meerkat.urdf'], 'public'),
  );
  const { name } = [...rig.document.objects.values()].find(({ kind }) => kind === 'robot');
  rig.edit(name, { u: [0, 0, 0, 0.5, 0] });
  for (let run = 0; run < 2; run++) {
    rig.wait(0.3);
    // Only the ball's rolling can catch it.
    expect(rig.frame(name).readings[0]).toBeGreaterThan(0.02);
    rig.wait(2);
    expect([...rig.frame(name).readings.slice(3, 5)]).toEqual(near([0, 0], 0.05));
    rig.session.reset();
  }
});

it('mounts a sensor on a robot that carries on as it was, and gives it a topic and a frame', async () => {
  const { rig, id, gui, connection, call, reaches, heard } = await connected();
  await call('damp');
  await reaches(State.MOTOR_DAMPING);
  const listen = (topic: string, keep) =>
    gui.node.createSubscriber(topic, undefined, keep, { connection });
  const seen = { frames: [], sample: undefined };
  listen('tf_static', ({ transforms }) => (seen.frames = transforms.map((t) => t.child_frame_id)));
  listen('FL_foot/imu/data', ({ header }) => (seen.sample = header.frame_id));
  const robot = rig.document.objects.get(id);
  const mount = (link: string) =>
    rig.show(
      withObject(rig.document, id, { ...robot, sensors: [{ ...SENSOR_DEFAULTS.imu, link }] }),
    );

  mount('FL_foot');
  rig.wait(0.05);
  await eventually(() => expect(seen.sample).toBe('FL_foot/imu'));
  expect(seen.frames.filter((frame) => frame.includes('/'))).toEqual(['FL_foot/imu']);
  expect(heard.state).toBe(State.MOTOR_DAMPING);
  expect(() => mount('tail')).toThrow(/no link named/);
});

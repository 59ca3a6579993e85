// The built command, in a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { posingPolicy } from '../testing/driving.ts';
import { eventually, network } from '../testing/networks.ts';
import { toSeconds } from '../worker/network/stamp.ts';
import { State } from '../worker/robot/messages.ts';
import { folderWith, sultana } from './testing/harness.ts';

const HERON = 'public/robots/heron/heron.urdf';

async function serve(...args: string[]) {
  const child = spawn(process.execPath, ['dist/lib/cli.js', 'robot', '--port', '0', ...args]);
  onTestFinished(() => void child.kill());
  const log = { stderr: '', state: undefined };
  child.stderr.on('data', (text) => (log.stderr += text));
  const [address] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'close'),
  ]);
  if (typeof address !== 'string') throw new Error(log.stderr);
  const gui = network('gui', { timeoutMs: 60_000 });
  const connection = await gui.connect(address);
  gui.node.createSubscriber('robot_state', undefined, (state) => (log.state = state), {
    connection,
  });
  await eventually(() => expect(log.state).toBeDefined());
  const call = (name: string) =>
    gui.node.createClient(name, undefined, { connection }).call({}, { timeoutMs: 60_000 });
  return {
    address,
    gui,
    connection,
    log,
    call,
    parameters: gui.node.createParameterClient({ connection }),
  };
}

it('serves our quadruped on loopback, sitting and ready to stand', async () => {
  const { address, connection, log, call } = await serve();
  expect(address).toMatch(/^ws:\/\/127\.0\.0\.1:\d+$/);
  expect(connection.id).toMatch(/^saluki-\d+$/);
  expect(await call('describe_robot')).toMatchObject({
    robot_model: 'Saluki',
    is_real_robot: false,
  });
  expect(log.state.state).toBe(State.MOTOR_ENABLED);
  expect(log.state.base_pos[2]).toBeLessThan(0.2);
  expect(await call('stand_up')).toMatchObject({ success: true });
  await eventually(() =>
    expect([log.state.state, log.state.base_pos[2] > 0.33]).toEqual([State.IN_CONTROL, true]),
  );
});

it("serves a world's robot with the values of a parameter file, and warns of the doubtful ones", async () => {
  const folder = folderWith({
    'tuning.yaml': 'gains:\n  kp_scale: 2\n  kd_scale: 9\n  kp_scael: 1\n',
  });
  const { log, parameters } = await serve(
    'public/worlds/arm.xml',
    '--start',
    'off',
    '--parameters',
    join(folder, 'tuning.yaml'),
  );
  expect(log.state.state).toBe(State.COMM_DISABLED);
  expect(await parameters.get('gains/kp_scale')).toMatchObject([{ value: 2, min: 0, max: 4 }]);
  await eventually(() => expect(log.stderr).toMatch(/Ctrl\+C/));
  expect(log.stderr).toMatch(/tuning\.yaml:3:\d+: .*above the maximum of 4/);
  expect(log.stderr.match(/no parameter .*/g)).toEqual(['no parameter "gains/kp_scael".']);
});

function policyFor(joint: string, angle: number) {
  const { manifest, model } = posingPolicy([joint], [angle]);
  const folder = folderWith({ 'posing.yaml': manifest });
  writeFileSync(join(folder, 'posing.onnx'), model);
  return join(folder, 'posing.yaml');
}

it('starts standing, with a policy running', async () => {
  const { gui, connection, log } = await serve(HERON, '--policy', policyFor('turret', 0.6));
  const heard = {};
  for (const topic of ['module_list', 'joint_states'])
    gui.node.createSubscriber(topic, undefined, (message) => Object.assign(heard, message), {
      connection,
    });
  await eventually(() => expect(heard.position[0]).toBeCloseTo(0.6, 1));
  expect([log.state.state, heard.controllers[heard.loaded_controller]]).toEqual([
    State.IN_CONTROL,
    'policy',
  ]);
});

it('refuses a port that is taken, a world with no robot, and what does not suit the robot', async () => {
  const { port } = await network().launchServer();
  const refusals = [
    [[HERON, '--port', `${port}`], /EADDRINUSE/],
    [['public/worlds/box-stack.xml'], /no robot in this world/],
    [['--start', 'flying'], /not sitting, standing or off/],
    [[HERON, '--controller', 'mpc'], /The MPC cannot drive this robot/],
    [[HERON, '--policy', policyFor('tail', 0)], /does not fit.*tail/],
    [[HERON, '--preset', 'go1-joystick'], /--preset needs --policy/],
    [['public/robots/meerkat/meerkat.urdf', '--start', 'sitting'], /balances/],
  ] as const;
  for (const [args, reason] of refusals) {
    const { code, stderr } = await sultana('robot', ...args);
    expect([code > 0, stderr]).toEqual([true, expect.stringMatching(reason)]);
  }
});

it.skipIf(!hasCorpus).each([
  [
    'anymal/urdf/anymal_depth.urdf',
    { 'd455_front/color/image_raw': 64 * 48 * 3, 'd455_front/depth/image_raw': 64 * 48 * 4 },
  ],
  [
    'anymal_c/urdf/anymal_sensored.urdf',
    {
      'depth_camera_front_camera_parent/depth/image_raw': 640 * 480 * 4,
      'lidar_link/lidar/points': 1000,
    },
  ],
])(corpusTitle('serves live feeds of %s'), async (file, leastBytes) => {
  const { gui, connection } = await serve(corpusPath(`robots/${file}`), '--start', 'standing');
  const feeds = Object.entries(leastBytes).map(([topic, least]) => {
    const stamps = new Set();
    const keep = ({ header, data }) =>
      data.length >= least &&
      new Set(data.subarray(-999)).size > 9 &&
      stamps.add(toSeconds(header.stamp));
    gui.node.createSubscriber(topic, undefined, keep, { connection });
    return stamps;
  });
  await eventually(() => expect(feeds.map(({ size }) => size > 1)).toEqual([true, true]));
});

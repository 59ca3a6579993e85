import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { FoxgloveRobot } from '../testing/foxglove-robot.ts';
import { eventually, network } from '../testing/networks.ts';
import { loadMeshes } from '../worker/bridge/mirror/meshes.ts';
import { ControlClient } from '../worker/safety/control-client.ts';
import { openPackages } from './bridge/packages.ts';
import { cannotListen } from './host/servers.ts';
import { folderWith, sultana } from './testing/harness.ts';
import { start } from './testing/processes.ts';

describe('sultana bridge', () => {
  it('starts before its robot, offers video, and sends a zero before it exits', async () => {
    const robot = await FoxgloveRobot.start();
    onTestFinished(() => robot.close());
    await robot.stop();
    const options = ['--upstream', robot.url, '--port', '0', '--command-timeout', '2'];
    const bridge = start('dist/lib/cli.js', 'bridge', ...options);
    await eventually(() => expect(bridge.stderr).toContain('The bridge keeps trying.'));
    await robot.listen();
    await eventually(() =>
      expect(bridge.stderr).toContain('by foxglove, with the guessed profile'),
    );

    const studio = network('studio');
    const connection = await studio.connect(bridge.stdout.trim());
    const control = new ControlClient(studio.node, connection);
    await eventually(() => {
      expect(connection.getEndpoints().map(({ name }) => name)).toContain('camera/image_raw/video');
    });
    const key = studio.node.createClient('video/key_frame', undefined, { connection });
    await key.call();
    expect([...robot.topics.keys()].filter((name) => robot.subscriptions(name))).toEqual([]);
    await control.takeAndArm();
    const command = studio.node.createPublisher('cmd_vel', 'geometry_msgs/msg/Twist');
    const push = (): void => {
      control.sendDeadman(true);
      command.publish({ linear: { x: 0.25 } });
    };
    const timer = setInterval(push, 20);
    onTestFinished(() => clearInterval(timer));
    await eventually(() => expect(robot.commands.at(-1)?.velocity).toEqual([0.25, 0, 0]));
    bridge.child.kill('SIGTERM');
    expect(await bridge.exited).toBe(0);
    await eventually(() => expect(robot.clients).toBe(0));
    expect(robot.commands.at(-1).velocity).toEqual([0, 0, 0]);
  });

  it('refuses another protocol than the one it was told', async () => {
    const robot = await FoxgloveRobot.start({ bare: true });
    onTestFinished(() => robot.close());
    const options = ['--upstream', robot.url, '--upstream-protocol', 'rosbridge'];
    const { stderr } = await sultana('bridge', ...options, '--print-profile');
    expect(stderr).toContain('speaks foxglove, not rosbridge');
  });

  it('names --port if its port is taken, and who may have 9002', async () => {
    const robot = await FoxgloveRobot.start({ bare: true });
    onTestFinished(() => robot.close());
    expect(
      await sultana('bridge', '--upstream', robot.url, '--port', `${robot.port}`),
    ).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--port'),
    });
    const { message } = cannotListen('127.0.0.1', 9002, { code: 'EADDRINUSE' });
    expect(message).toMatch(/9002 .* taken: a Raisin robot uses it.* --port/);
  });

  it.each([
    [[], '--upstream is missing'],
    [['--upstream', '127.0.0.1:1', '--upstream-compression', 'png'], 'not one of cbor-raw, cbor'],
    [
      ['--upstream', 'http://me:secret@127.0.0.1'],
      '"http://…@127.0.0.1" is not a WebSocket address',
    ],
    [['--upstream', '127.0.0.1:1', '--profile', 'spot'], 'neither a file, nor ros2 or raibo'],
    [['--upstream', '127.0.0.1:1', '--command-timeout', '60'], 'not from 0.1 to 2 seconds'],
    [['--upstream', '127.0.0.1:1', '--packages', 'nowhere'], 'is not a folder'],
    [['--upstream', '127.0.0.1:1', '--namespace', 'a b'], 'not a ROS namespace'],
  ])('refuses %j', async (args, message) => {
    expect(await sultana('bridge', ...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('prints the profile that it guesses, which it then takes as a file', async () => {
    const robot = await FoxgloveRobot.start({ stamped: true });
    onTestFinished(() => robot.close());
    const { stdout } = await sultana('bridge', '--upstream', robot.url, '--print-profile');
    expect(parse(stdout).drive.type).toBe('geometry_msgs/msg/TwistStamped');
    const folder = folderWith({ 'good.yaml': stdout, 'bad.yaml': stdout.replace('odom:', 'odo:') });
    const print = (file: string) =>
      sultana('bridge', '--print-profile', '--profile', join(folder, file));
    expect((await print('good.yaml')).stdout).toBe(stdout);
    expect((await print('bad.yaml')).stderr).toMatch(/bad.yaml:9:3: topics.odo is not a known key/);
  });
});

describe('the settings of raisin_bridge', () => {
  const settings = async (...args: string[]) =>
    parse((await sultana('bridge', '--print-raisin-settings', ...args)).stdout).bridge_node
      .ros__parameters;

  it('carry what the profile uses, each the right way and by its name in Raisin', async () => {
    expect(await settings('--namespace', '/dog', '--raisin-ip', '10.42.0.1')).toMatchObject({
      id: 'raisin_bridge',
      network_type: 1,
      peer_ip: '10.42.0.1',
      topics_ros2_to_raisin: ['sensor_msgs/msg/Joy, joy/gui'],
      topics_raisin_to_ros2: expect.arrayContaining([
        'raisin_interfaces/msg/RobotState, robot_state',
      ]),
      services_ros2_to_raisin: expect.arrayContaining([
        'std_srvs/srv/Trigger, joint_test',
        'raisin_interfaces/srv/String, set_listen',
        'raisin_interfaces/srv/SetWaypoints, planning/set_waypoints',
      ]),
      services_raisin_to_ros2: [''],
    });
  });

  it.skipIf(!hasCorpus)(corpusTitle('have the keys and types of its own sample'), async () => {
    const theirs = parse(readFileSync(corpusPath('parameters/raisin_bridge/params.yaml'), 'utf8'));
    const shape = (values: object) =>
      Object.entries(values).map(([key, value]) => [
        key,
        Array.isArray(value),
        typeof [value].flat()[0],
      ]);
    expect(shape(await settings())).toEqual(shape(theirs.bridge_node.ros__parameters));
  });
});

it('--packages gives the files of its packages, and nothing beside them', async () => {
  const root = folderWith({
    'ws/src/robot/package.xml': '<package><name>rover_description</name></package>',
    'ws/src/robot/meshes/Base.STL': 'mesh',
    'ws/plain/wheel.stl': 'wheel',
    'outside.stl': 'outside',
  });
  const readAsset = await openPackages([join(root, 'ws')]);
  const read = async (uri: string) => new TextDecoder().decode(await readAsset(uri));
  expect(await read('package://rover_description/meshes/base.stl')).toBe('mesh');
  expect(await read('package://plain/wheel.stl')).toBe('wheel');
  expect(await read(`file://${root}/ws/plain/wheel.stl`)).toBe('wheel');
  for (const uri of [
    `file://${root}/outside.stl`,
    `file://${root}/ws/../outside.stl`,
    'package://../outside.stl',
    'package://plain/../../outside.stl',
  ])
    expect(await read(uri)).toBe('');
});

it.skipIf(!hasCorpus)(
  corpusTitle('ANYmal C gets each of its meshes, with their textures'),
  async () => {
    const folder = corpusPath('robots/anymal_c');
    const urdf = readFileSync(join(folder, 'urdf/anymal.urdf'), 'utf8');
    const { meshes, missing } = await loadMeshes(
      urdf,
      await openPackages([folder]),
      async () => {},
    );
    const named = new Set(Array.from(urdf.matchAll(/<mesh filename="([^"]+)"/g), ([, uri]) => uri));
    expect([new Set(meshes.keys()), missing]).toEqual([named, []]);
    const base = meshes.get('package://anymal_c_simple_description/meshes/base.dae');
    expect(base.parts.some(({ material }) => material?.texture)).toBe(true);
  },
);

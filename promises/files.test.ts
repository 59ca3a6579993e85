// Files that earlier versions wrote still mean what they meant.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readResult } from '../cli/cluster/wire.ts';
import { DiskFiles } from '../cli/host/index.ts';
import { folderWith, sultanaJson } from '../cli/testing/harness.ts';
import { ConfigFile } from '../cli/tunnel/config.ts';
import { readManifest as readSetUpRecord } from '../cli/workspace/manifest.ts';
import { openBytes } from '../testing/recordings.ts';
import { readProfile } from '../worker/bridge/profile/profile.ts';
import { MessageRegistry, World } from '../worker/index.ts';
import { unpack } from '../worker/learning/mpcnet/pack.ts';
import { Performer } from '../worker/learning/mpcnet/performer.ts';
import { DEFINITIONS } from '../worker/learning/mpcnet/robots/index.ts';
import { observationSize, readManifest } from '../worker/learning/policy/manifest.ts';
import { readScriptFile } from '../worker/learning/rollout/script-file.ts';
import { sampleBytes, samplePath, sampleText } from './samples.ts';

const loadWorld = () => World.load(samplePath('world/world.xml'), new DiskFiles());

/** After 0.2 s the box has slid v t − μ g t² / 2, and the arm has swung most of the way. */
function expectPlayed(world) {
  expect(world.getWorldTime()).toBeCloseTo(0.2, 9);
  expect(world.getObject('box').getPosition()[0]).toBeCloseTo(0.2 - (0.1 * 9.81 * 0.04) / 2, 3);
  expect(world.getObject('arm').getGeneralizedCoordinate()[0]).toBeCloseTo(0.925, 2);
}

it('an exported world', async () => {
  const world = await loadWorld();
  expect(world.getObjList().map((object) => object.getName())).toEqual(
    'floor box hook ball rock hill arm'.split(' '),
  );
  expect(world.getObject('hill').getHeight(6, 0)).toBe(0.5);
  expect([world.getWires().length, world.getSensors().length]).toEqual([1, 1]);
  for (let i = 0; i < 100; i++) world.integrate();
  expectPlayed(world);
});

it.each([1, 2])('a saved state of version %i', async (version) => {
  const world = await loadWorld();
  const [imu] = world.getSensors();
  if (version === 1) world.getObject('arm').removeSensor(imu);
  world.restoreState(sampleBytes(`state-${version}.bin`));
  expectPlayed(world);
  if (version === 2) expect(imu.getUpdateTimeStamp()).toBeGreaterThan(0.19);
});

it("a workspace's record", () => {
  const record = readSetUpRecord(
    folderWith({ '.sultana-setup.json': sampleText('sultana-setup.json') }),
  );
  expect([record.size, record.get('generated/demo/msg/light.ts')[0].slice(0, 8)]).toEqual([
    6,
    '193affef',
  ]);
});

it('a policy, which still balances its robot, and a manifest with a history', async () => {
  const args = [
    '--robot',
    'public/robots/meerkat/meerkat.urdf',
    '--push',
    '0.2,0.2,0',
    '--seconds',
    '3',
  ];
  expect(await sultanaJson('rollout', samplePath('policy/policy.yaml'), ...args)).toMatchObject({
    fell: false,
  });
  const manifest = readManifest(sampleText('policy/walk.yaml'), 'walk.yaml');
  expect(observationSize(manifest)).toBe(3 + 3 + 3 + 4 + 3 * 4 + 4);
  expect(manifest).toMatchObject({ period: 0.02, action: { kind: 'position' } });
});

it('a checkpoint, from which a training goes on', async () => {
  const out = folderWith({ 'checkpoint.bin': sampleBytes('training/checkpoint.bin') });
  const result = await sultanaJson('train', 'ballbot', '--out', out, '--resume', '--threads', '0');
  expect(result).toMatchObject({ finished: true, iterations: 40 });
});

it('a job, which gives the result that it gave', async () => {
  const before = readResult(sampleBytes('training/result.bin'));
  const now = await new Performer(DEFINITIONS).perform(unpack(sampleBytes('training/job.bin')));
  expect(now).toMatchObject({ id: before.id, cost: expect.closeTo(before.cost, 6) });
  expect([...now.samples]).toEqual(Array.from(before.samples, (value) => expect.closeTo(value, 3)));
});

it("a rollout's script", () => {
  expect(readScriptFile(sampleText('rollout.yaml'), 'rollout.yaml')).toMatchObject({
    script: [{ seconds: 2, command: [0.5, 0, 0], ramp: 1 }, { command: [0.3, 0, 0.6] }],
    pushes: [{ time: 3, velocity: [0, 0.5, 0] }],
    randomPushes: { speed: 0.3, every: 2 },
    ...{ terrain: 0.03, friction: 0.8, seed: 7, restart: true },
  });
});

it("a tunnel's settings", () => {
  const key = createHash('sha256').digest('hex');
  const folder = folderWith({ 'robot.yaml': sampleText('tunnel.yaml'), 'link.key': `${key}\n` });
  expect(new ConfigFile(join(folder, 'robot.yaml')).read()).toMatchObject({
    key: new TextEncoder().encode(key),
    streams: [
      { stream_handle: 1, timeout: 100, delivery_policy: 'on_ordered', input: { port: 7000 } },
    ],
    carriers: [{ output: { host: '10.0.1.1', port: 8000 } }, { carrier_handle: 2 }],
  });
});

it("robots' profiles", () => {
  expect(readProfile(sampleText('profiles/ros2.yaml'), '')).toMatchObject({
    drive: { topic: '/cmd_vel', type: 'geometry_msgs/msg/TwistStamped', max_speed: [0.5, 0, 1] },
    topics: { battery: '/battery_state' },
    services: { stop: '/cancel_mission' },
  });
  expect(readProfile(sampleText('profiles/raibo.yaml'), '')).toMatchObject({
    drive: { topic: '/joy/gui' },
    raibo: { quaternion_order: 'wxyz', network_id: 'raisin_bridge' },
  });
});

it('a recording', async () => {
  expect(await sultanaJson('inspect', samplePath('recording.mcap'))).toMatchObject({
    complete: true,
    topics: [
      { name: 'robot_description', latched: true },
      { name: 'battery', messages: 3 },
    ],
  });
  const registry = new MessageRegistry();
  const voltages = [];
  for await (const { data } of (await openBytes(sampleBytes('recording.mcap'))).read({
    channels: [2],
  }))
    voltages.push(registry.decode('sensor_msgs/msg/BatteryState', data).voltage);
  expect(voltages).toEqual([24, 25, 26]);
});

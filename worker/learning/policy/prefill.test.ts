import { describe, expect, it } from 'vitest';
import { affineNetwork } from '../../../testing/policies.ts';
import { MemoryFiles } from '../../formats/files.ts';
import { writeOnnx } from '../onnx-writer.ts';
import { checkFit } from './fit.ts';
import { writeManifest } from './manifest.ts';
import { readOnnxInfo } from './onnx-info.ts';
import { loadPolicy } from './policy-bundle.ts';
import { guessManifest, prefillFromDeploy, prefillFromMetadata } from './prefill.ts';
import { PRESETS } from './presets.ts';

const count = (length: number, from = 0) => Array.from({ length }, (_, i) => from + i);
const network = (inputs: number, outputs: number, metadata = {}) =>
  writeOnnx({ ...affineNetwork(inputs, count(outputs)), metadata });
const infoOf = (...args: Parameters<typeof network>) =>
  readOnnxInfo(network(...args), 'policy.onnx');

const deploy = (
  motors = [3, 0, 9, 6, 4, 1, 10, 7, 5, 2, 11, 8],
) => `joint_ids_map: [${motors.join()}]
step_dt: 0.025
stiffness: [${count(motors.length, 100).join()}]
damping: [${motors.map(() => 0.5).join()}]
default_joint_pos: [${count(motors.length).join()}]
commands:
  base_velocity:
    ranges: {lin_vel_x: [-0.5, 1.0], lin_vel_y: [-0.3, 0.3], ang_vel_z: [-1, 1], heading: null}
actions:
  JointPositionAction:
    clip: null
    joint_names: [.*]
    scale: [${motors.map(() => 0.25).join()}]
    offset: [${count(motors.length).join()}]
    joint_ids: null
observations:
  base_ang_vel: {params: {}, clip: [-100, 100], scale: [0.2, 0.2, 0.2], history_length: 2}
  velocity_commands: {params: {command_name: base_velocity}, clip: null, scale: [2, 2, 0.25], history_length: 1}
  gait_phase: {params: {period: 0.6}, clip: null, scale: [1.0, 1.0], history_length: 1}
`;
const fromDeploy = (text: string) =>
  prefillFromDeploy(text, 'deploy.yaml', { model: 'policy.onnx' });

const METADATA = {
  joint_names: 'hip,knee',
  joint_stiffness: '15.895,35.764',
  joint_damping: '1.012,1.012',
  default_joint_pos: '0.100,-1.800',
  command_names: 'twist',
  observation_names: 'base_lin_vel,joint_pos,actions,command',
  action_scale: '0.25',
};

describe('a deploy.yaml', () => {
  it("has its gains in the SDK's order, and all else in the policy's", () => {
    const { manifest, complete } = fromDeploy(deploy());
    expect(complete).toBe(true);
    expect(manifest.joints.slice(0, 5)).toEqual([
      'FL_hip_joint',
      'FR_hip_joint',
      'RL_hip_joint',
      'RR_hip_joint',
      'FL_thigh_joint',
    ]);
    expect(manifest).toMatchObject({
      period: 0.025,
      defaultPose: count(12),
      commandRanges: { forward: [-0.5, 1] },
      action: {
        kp: [103, 100, 109, 106, 104, 101, 110, 107, 105, 102, 111, 108],
        kd: 0.5,
        scale: 0.25,
      },
      history: { layout: 'byTerm', order: 'oldestFirst' },
    });
    expect(manifest.observations).toEqual([
      { term: 'angularVelocity', clip: [-100, 100], scale: 0.2, history: 2 },
      { term: 'command', scale: [2, 2, 0.25] },
      { term: 'gaitClock', period: 0.6 },
    ]);
    expect(checkFit(manifest, infoOf(11, 12))).toEqual([]);
  });

  it('may list gains for only the motors that a robot has', () => {
    const { manifest } = fromDeploy(deploy([22, ...count(13), ...count(5, 15), ...count(4, 23)]));
    expect(manifest.joints[0]).toBe('right_shoulder_pitch_joint');
    expect(manifest.action).toMatchObject({ kp: [118, ...count(18, 100), ...count(4, 119)] });
  });

  it('may group its observations, and lay history out by frame', () => {
    const grouped = deploy().replace(
      /^observations:\n(.*)/ms,
      (_, terms) => `observations:\n obs:\n  use_gym_history: true\n${terms}`,
    );
    expect(fromDeploy(grouped).manifest).toEqual({
      ...fromDeploy(deploy()).manifest,
      history: { layout: 'byFrame', order: 'oldestFirst' },
    });
  });

  it('says what it cannot tell, and where it is wrong', () => {
    const { notes, complete } = fromDeploy(deploy([1, 0]).replace('gait_phase', 'motion_command'));
    expect(complete).toBe(false);
    expect(notes.join(' ')).toMatch(/no known Unitree robot.*"motion_command" is not known/);
    expect(() => fromDeploy(deploy().replace('0.025', 'fast'))).toThrow(
      'deploy.yaml:2:1: step_dt is "fast"',
    );
    expect(() => fromDeploy(`${deploy()}  use_gym_history: "true"\n`)).toThrow(
      'observations.use_gym_history is "true". Give true or false.',
    );
    expect(() => fromDeploy(deploy().replace('100,101,', ''))).toThrow(
      'deploy.yaml:3:1: stiffness has 10 entries for 12 joints',
    );
  });
});

describe('metadata', () => {
  it('gives joints, gains and terms', () => {
    const info = infoOf(10, 2, METADATA);
    const { manifest, complete, notes } = prefillFromMetadata(info, 'policy.onnx')!;
    expect(complete).toBe(true);
    expect(notes[0]).toContain('period');
    expect(manifest).toMatchObject({
      joints: ['hip', 'knee'],
      defaultPose: [0.1, -1.8],
      action: { kp: [15.895, 35.764], kd: 1.012, scale: 0.25 },
    });
    expect(checkFit(manifest, info)).toEqual([]);
  });

  it("gives each term's scale, clip and history, where it has them", () => {
    const info = infoOf(16, 2, {
      ...METADATA,
      joint_names: '["hip", "knee"]',
      observation_terms_scale: '2.000;2.000;0.500,1.000,1.000,0.250',
      observation_terms_clip: '-inf;inf,-1.000;1.000,-inf;inf,-inf;inf',
      observation_terms_history_length: '3.000,0.000,0.000,0.000',
    });
    const { manifest } = prefillFromMetadata(info, 'policy.onnx')!;
    expect(manifest.observations).toEqual([
      { term: 'linearVelocity', scale: [2, 2, 0.5], history: 3 },
      { term: 'jointPositions', clip: [-1, 1] },
      { term: 'lastAction' },
      { term: 'command', scale: 0.25 },
    ]);
    expect(checkFit(manifest, info, { joints: ['knee', 'hip'] })).toEqual([]);
  });
});

describe('a guess', () => {
  it.each([45, 47, 48, 235, 225])('fits an input of %i, and is never taken as known', (size) => {
    const [info, robot] = [infoOf(size, 12), { joints: PRESETS['go1-joystick'].joints }];
    const { manifest, complete } = guessManifest(info, 'policy.onnx', robot);
    expect(checkFit(manifest, info, robot)).toEqual([]);
    expect(complete).toBe(false);
  });
});

describe('loading a policy', () => {
  const manifest = (model: string, period = 0.02) =>
    writeManifest({ ...PRESETS['go1-joystick'], model, period });
  const load = (entries: Record<string, string | Uint8Array>, path: string, preset?: string) => {
    const files = new MemoryFiles();
    for (const [name, content] of Object.entries(entries)) files.add(name, Buffer.from(content));
    return loadPolicy(files, path, { preset });
  };
  const plain = network(48, 12);

  it("finds a manifest's model, in any letter case or dropped loose", async () => {
    for (const path of ['run/nets/WALK.onnx', 'run/walk.onnx']) {
      const bundle = await load(
        { 'run/a.yaml': manifest('nets\\walk.onnx'), [path]: plain },
        'run/a.yaml',
      );
      expect([...bundle.model]).toEqual([...plain]);
    }
  });

  it('prefers a preset, then a manifest, then a deploy.yaml, then metadata', async () => {
    const path = 'run/exported/policy.onnx';
    const entries: Record<string, string | Uint8Array> = {
      [path]: network(10, 2, METADATA),
      'run/exported/other.yaml': manifest('other.onnx', -1),
    };
    expect((await load(entries, path)).manifest.joints).toEqual(['hip', 'knee']);
    entries['run/params/deploy.yaml'] = deploy();
    expect((await load(entries, path)).manifest.period).toBe(0.025);
    entries['run/exported/mine.yml'] = manifest('policy.onnx', 0.01);
    expect((await load(entries, path)).manifest.period).toBe(0.01);
    expect((await load(entries, path, 'ocs2-ballbot')).manifest.period).toBe(0.0025);
  });

  it('refuses to guess', async () => {
    const presets = 'go1-joystick, ocs2-ballbot, ocs2-anymal';
    await expect(load({ 'a.onnx': plain }, 'a.onnx')).rejects.toThrow(presets);
    await expect(load({ 'a.onnx': plain }, 'a.onnx', 'constructor')).rejects.toThrow(presets);
    await expect(load({ 'a.onnx': network(30, 2, METADATA) }, 'a.onnx')).rejects.toThrow(
      'several readings',
    );
    await expect(load({ 'a.yaml': manifest('b.onnx') }, 'a.yaml')).rejects.toThrow(
      '"b.onnx" was not found',
    );
    await expect(load({ 'a.pt': 'PK' }, 'a.pt')).rejects.toThrow('Export the policy as ONNX');
  });

  it("takes weights only from the model's own folder", async () => {
    const naming = (location: string) => {
      const model = affineNetwork(48, count(12));
      return writeOnnx({
        ...model,
        initializers: model.initializers!.map((tensor) => ({
          ...tensor,
          external: { location, offset: 0 },
        })),
      });
    };
    const attempt = (location: string) =>
      load({ 'run/a.onnx': naming(location), w: 'x' }, 'run/a.onnx', 'go1-joystick');
    await expect(attempt('a.onnx.data')).rejects.toThrow('"a.onnx.data", which was not found');
    await expect(attempt('../w')).rejects.toThrow('outside its folder');
    await expect(attempt('/w')).rejects.toThrow('outside its folder');
  });
});

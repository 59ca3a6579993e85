import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { affineNetwork, withWeightFile } from '../../testing/policies.ts';
import { writeOnnx } from '../../worker/learning/onnx-writer.ts';
import { writeManifest } from '../../worker/learning/policy/manifest.ts';
import { PRESETS } from '../../worker/learning/policy/presets.ts';
import { Importer } from '../../worker/studio/importer.ts';
import { type Draft, readDrafts } from './read-drafts.ts';

const GO1 = PRESETS['go1-joystick'];
const NETWORK = affineNetwork(48, Array(12).fill(0));
const MODEL = writeOnnx(NETWORK);
const MANIFEST = Buffer.from(writeManifest({ ...GO1, model: 'walk.onnx', period: 0.01 }));

/** Drops files on one studio, time after time. */
function studio(joints?: readonly string[]) {
  const importer = new Importer();
  let earlier: Draft[] = [];
  return async (files: Record<string, Uint8Array>) => {
    const drop = Object.entries(files).map(([path, bytes]) => ({
      path,
      content: new Blob([bytes.slice()]),
    }));
    const outcome = await importer.drop(drop, []);
    const { drafts, problems } = await readDrafts(
      outcome.policyFiles!,
      earlier,
      joints && { joints },
    );
    earlier = drafts;
    return { outcome, drafts, draft: drafts[0], problems };
  };
}

it('finds a policy in a zip beside its robot, whatever the folders', async () => {
  const urdf = Buffer.from('<robot name="r"><link name="base"/></robot>');
  const zip = zipSync({ 'r.urdf': urdf, 'nets/WALK.ONNX': MODEL, 'config/mine.yml': MANIFEST });
  const { outcome, draft } = await studio()({ 'all.zip': zip });
  expect(outcome).toMatchObject({ kind: 'robot' });
  expect(draft).toMatchObject({ name: 'WALK', complete: true, manifest: { period: 0.01 } });
});

it('joins a manifest, a network and its weights that come one by one', async () => {
  const drop = studio();
  const { network, weights } = withWeightFile(NETWORK, 'weights.bin');
  const first = await drop({ 'walk.yaml': MANIFEST });
  expect(first.outcome).toMatchObject({ parameterFile: undefined });
  expect(first.problems).toMatchObject([{ remedy: 'Drop its .onnx file too.' }]);
  expect((await drop({ 'run/walk.onnx': writeOnnx(network) })).draft.lack).toMatch('weights.bin');
  const { draft } = await drop({ 'weights.bin': weights });
  expect(draft.lack).toBeUndefined();
  expect(draft.externalData).toEqual([{ path: 'weights.bin', bytes: weights }]);
  expect(draft.manifest.period).toBe(0.01);
});

it('keeps the settings for a network that was trained again, and not for another', async () => {
  const drop = studio();
  await drop({ 'walk.onnx': MODEL, 'walk.yaml': MANIFEST });
  expect((await drop({ 'walk.onnx': MODEL })).draft.manifest.period).toBe(0.01);
  expect((await drop({ 'other.onnx': MODEL })).draft).toMatchObject({
    complete: false,
    manifest: { period: 0.02 },
  });
});

it("takes a preset that fits the robot, and trusts it only with the file's name", async () => {
  const { drafts } = await studio(GO1.joints)({ 'go1_policy.onnx': MODEL, 'mine.onnx': MODEL });
  expect(drafts.map(({ complete }) => complete)).toEqual([true, false]);
  expect(drafts[1].manifest).toEqual({ ...GO1, model: 'mine.onnx' });
});

it('opens a network whose manifest is broken, and reports one that is itself', async () => {
  const broken = Buffer.from(MANIFEST.toString().replace('0.01', 'soon'));
  const { drafts, problems } = await studio()({
    'walk.onnx': MODEL,
    'walk.yaml': broken,
    'cut.onnx': MODEL.slice(0, 99),
  });
  expect(drafts).toHaveLength(1);
  expect(drafts[0].notes[0]).toMatch(/^walk.yaml:3:1: period is "soon"/);
  expect(problems).toMatchObject([{ file: 'cut.onnx' }]);
});

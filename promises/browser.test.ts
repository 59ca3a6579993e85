// What earlier studios left in a browser is still found there.
import { expect, it, vi } from 'vitest';
import { tokenFor } from '../web/pairing/tokens.ts';
import { listRecordings, readRecording } from '../web/recording/library.ts';
import { listCheckpoints } from '../web/storage/checkpoints.ts';
import { recentRobots } from '../web/store/recent-robots.ts';
import { readMappings } from '../web/teleop/pad-mapping.ts';
import { inProcessRunner } from '../worker/learning/mpcnet/runners.ts';
import { DEFINITIONS } from '../worker/learning/mpcnet/robots/index.ts';
import { PageTraining } from '../worker/learning/training/page-training.ts';
import { restoreDatabase } from './database.ts';
import { sampleBytes, sampleText } from './samples.ts';

const stored = JSON.parse(sampleText('local-storage.json'));
vi.stubGlobal('localStorage', { getItem: (key) => stored[key] ?? null });

it('recent robots', () => {
  expect(recentRobots()).toMatchObject([
    {
      address: 'ws://127.0.0.1:9002',
      name: 'Saluki',
      reconnect: false,
      compression: true,
      connectTimeoutMs: 2000,
    },
  ]);
});

it("a gamepad's mapping, whose Stop keeps its button", () => {
  expect(readMappings(stored['sultana.gamepads']).get('Pad')).toMatchObject({
    axes: { forward: { index: 1 }, yaw: { index: 3, inverted: true, deadZone: 0.2 } },
    buttons: { stop: 6, take: 9, deadman: 7 },
  });
});

it('tokens', () => {
  expect(tokenFor(new URL('wss://robot.local:9002'))).toBe(`slt1_${'0'.repeat(56)}`);
});

it("a training's checkpoint in the first database, which goes on", async () => {
  await restoreDatabase('database-1.json');
  const [saved] = await listCheckpoints();
  expect(saved).toMatchObject({ key: 1, robot: 'Meerkat', iteration: 20, iterations: 40 });
  const training = new PageTraining(() => inProcessRunner(DEFINITIONS));
  const kept = [];
  await training.prepare(
    { ...saved, file: 'saved' },
    async ({ iteration }) => void kept.push(iteration),
  );
  await training.run();
  expect([kept[0] >= 20, kept.at(-1)]).toEqual([true, 40]);
});

it('a recording in the third database', async () => {
  await restoreDatabase('database-3.json');
  expect(await listRecordings()).toMatchObject([
    { id: 1, name: 'Rover', messages: 4, isFinished: true },
  ]);
  const file = await readRecording(1);
  expect(new Uint8Array(await file.arrayBuffer())).toEqual(sampleBytes('recording.mcap'));
});

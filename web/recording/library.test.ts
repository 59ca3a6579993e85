import 'fake-indexeddb/auto';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { eventually, join, network } from '../../testing/networks.ts';
import { collect } from '../../testing/recordings.ts';
import { Recording } from '../../worker/recording/recording.ts';
import { blobSource } from '../../worker/recording/records.ts';
import { explainStorage } from '../storage/database.ts';
import { formatDuration } from './format.ts';
import {
  changeRecording,
  deleteRecording,
  listRecordings,
  readRecording,
  RecordingDeleted,
} from './library.ts';
import { saveRecording } from './save.ts';

beforeEach(() => void (globalThis.indexedDB = new IDBFactory()));

/** A tab that records a robot of its own. Each message fills a chunk. */
async function tab(name) {
  const robot = network('robot');
  const bulk = robot.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray');
  let recorder;
  const connection = await join(network(), robot);
  const outcome = saveRecording(
    name,
    connection,
    { choice: () => true },
    (one) => (recorder = one),
  );
  onTestFinished(() => recorder.stop());
  await eventually(() => expect(bulk.hasSubscribers()).toBe(true));
  const { id } = (await listRecordings()).find((one) => one.name === name);
  const entry = async () => (await listRecordings()).find((one) => one.id === id);
  const publish = (byte) => bulk.publish({ data: new Uint8Array(2 ** 20).fill(byte) });
  async function save(byte) {
    const { messages } = await entry();
    publish(byte);
    await eventually(async () => expect((await entry()).messages).toBe(messages + 1));
  }
  async function contents() {
    const blob = await readRecording(id);
    expect(blob.size).toBe((await entry()).bytes);
    const messages = await collect((await Recording.open(blobSource(blob), name)).read());
    return messages.map(({ data }) => data[1000]);
  }
  return { id, entry, publish, save, contents, outcome, stop: () => (recorder.stop(), outcome) };
}

it('keeps two tabs’ recordings apart, each playable at any moment at which its tab might die', async () => {
  const [one, two] = [await tab('one'), await tab('two')];
  await Promise.all([one.save(1), two.save(7)]);
  await Promise.all([changeRecording(one.id, { name: 'renamed' }), one.save(2), two.save(8)]);
  await one.stop();
  expect([await one.contents(), await two.contents()]).toEqual([
    [1, 2],
    [7, 8],
  ]);
  expect(await listRecordings()).toMatchObject([
    { name: 'two', isFinished: false },
    { name: 'renamed', isFinished: true },
  ]);
});

it('ends when storage is full, and leaves what was saved whole', async () => {
  const full = await tab('full');
  await full.save(1);
  // As a browser does: the part is taken, and the transaction then fails.
  const spy = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function () {
    const request = this.get(0);
    this.transaction.abort();
    this.transaction.error = new DOMException('Full', 'QuotaExceededError');
    return request;
  });
  onTestFinished(() => spy.mockRestore());
  full.publish(2);
  const { failure, messages } = await full.outcome;
  expect([explainStorage(failure), messages]).toEqual(['this browser’s storage is full', 1]);
  expect(await full.contents()).toEqual([1]);
});

it('ends when another tab deletes it, and keeps nothing of an empty one', async () => {
  const [deleted, empty] = [await tab('deleted'), await tab('empty')];
  await deleted.save(1);
  await deleteRecording(deleted.id);
  deleted.publish(2);
  expect((await deleted.outcome).failure).toBeInstanceOf(RecordingDeleted);
  await empty.stop();
  expect([await listRecordings(), (await readRecording(deleted.id)).size]).toEqual([[], 0]);
});

it('writes durations as a clock does', () => {
  expect([formatDuration(59.99, 1), formatDuration(65), formatDuration(7265.3, 1)]).toEqual([
    '0:59.9',
    '1:05',
    '2:01:05.3',
  ]);
});

// The limits that the recorder's and the player's own tests do not pass, each from just beyond it.
import { expect, it, onTestFinished, vi } from 'vitest';
import { network } from '../../testing/networks.ts';
import { Sample } from '../network/topic.ts';
import { PACKET_TYPE } from '../video/names.ts';
import { leadIn } from './lead-in.ts';
import { Recorder } from './recorder.ts';
import { RecordingWriter } from './writer.ts';

const MB = 2 ** 20;

it.each([
  [64, false],
  [192, true],
])('lets %i MB wait for storage, latched: %s', async (megabytes, latched) => {
  const robot = network('robot');
  const publisher = robot.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray', { latched });
  const { directory } = robot.node.context.network;
  const options = { choice: () => true, append: async () => {} };
  const recorder = new Recorder({ directory, onChange: () => () => {} }, options);
  // Storage gets no turn before the end, so this waits.
  publisher.publish({ data: new Uint8Array(MB) });
  const room = megabytes * MB - recorder.tally.bytes;
  const written = vi.spyOn(RecordingWriter.prototype, 'addMessage').mockReturnValue();
  onTestFinished(() => written.mockRestore());
  for (const bytes of [room + 1, room])
    directory.topics
      .get('bulk')
      .deliver(new Sample(new Uint8Array(bytes), performance.now(), true));
  expect(written.mock.calls.map((call) => call.at(-1).length)).toEqual([room]);
  expect(await recorder.stop()).toMatchObject({ topics: [{ messages: 2, dropped: 1 }] });
});

it.each([
  ['900 packets', 899, 100, 900],
  ['901 packets', 900, 100, 0],
  ['32 MB', 32, MB, 33],
  ['just over 32 MB', 32, MB + 1, 0],
])('sends video since a key frame only within its limits: %s', async (_, count, bytes, sent) => {
  const codec = network().registry.codec(PACKET_TYPE);
  const encode = (data) => codec.encode({ encoding: 'vp8', data });
  const later = encode(new Uint8Array(bytes - encode([]).length).fill(1));
  async function* read() {
    for (const data of [...Array(count).fill(later), encode([0])]) yield { time: 0n, data };
  }
  expect((await leadIn({ read }, { codec }, 0n)).length).toBe(sent);
});

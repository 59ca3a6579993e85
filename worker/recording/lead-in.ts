// What a topic must be sent for its subscribers to show a moment of a recording.
import { MEGABYTE } from '../formats/limits.ts';
import { isVideoType } from '../video/names.ts';
import { packetKind } from './key-frames.ts';
import type { Recording } from './recording.ts';
import type { RecordedMessage } from './records.ts';
import type { PlayedTopic } from './topics.ts';

const SECOND = 1_000_000_000n;
/** A longer lead-in is cut, and video then waits for its next key frame. */
const MOST = { packets: 900, transforms: 200, staticTransforms: 100, bytes: 32 * MEGABYTE };

export const isTransforms = ({ codec }: PlayedTopic): boolean =>
  codec.type === 'tf2_msgs/msg/TFMessage';

/** In reverse, up to the first at which it `isEnough`. They are copies, and so hold no chunk. */
async function gather(
  messages: AsyncIterable<RecordedMessage>,
  most: number,
  isEnough: (message: RecordedMessage) => boolean,
): Promise<RecordedMessage[]> {
  const gathered: RecordedMessage[] = [];
  let bytes = 0;
  for await (const message of messages) {
    gathered.push({ ...message, data: new Uint8Array(message.data) });
    bytes += message.data.length;
    if (isEnough(message) || gathered.length >= most || bytes > MOST.bytes) break;
  }
  return gathered.reverse();
}

/**
 * The last message at or before `time`. Transforms come from many publishers, so they have all of
 * their last second, or their first and latest if static. Video has all since its last key frame.
 */
export async function leadIn(
  recording: Recording,
  topic: PlayedTopic,
  time: bigint,
): Promise<RecordedMessage[]> {
  const { channels, codec, latched } = topic;
  const earlier = recording.read({ channels, from: time, backward: true });
  if (isTransforms(topic) && latched) {
    const until = time + SECOND;
    const first = recording.read({ channels, until });
    const [oldest, newest] = [
      await gather(first, MOST.staticTransforms, (one) => one.time > until),
      await gather(earlier, MOST.staticTransforms, () => false),
    ];
    return [...oldest.reverse().filter((one) => one.time <= until), ...newest];
  }
  if (isTransforms(topic))
    return gather(earlier, MOST.transforms, (one) => one.time < time - SECOND);
  if (!isVideoType(codec.type)) return gather(earlier, 1, () => true);

  // Some cameras send a key frame's settings as packets of their own, just before it.
  let hasKey = false;
  const packets = await gather(earlier, MOST.packets, ({ data }) => {
    const { isKey, isSettings } = packetKind(codec, data);
    const isPast = hasKey && !isSettings;
    hasKey ||= isKey;
    return isPast;
  });
  const kinds = packets.map(({ data }) => packetKind(codec, data));
  const key = kinds.findLastIndex(({ isKey }) => isKey);
  if (key < 0) return [];
  return packets.slice(kinds.slice(0, key).findLastIndex(({ isSettings }) => !isSettings) + 1);
}

/**
 * For a topic that has not begun by `time`. A recorder hears each topic a moment after it starts, and
 * a latched one was in force before that. With `isOwed`, any is better than what a subscriber has.
 */
export async function firstMessage(
  recording: Recording,
  { channels, latched }: PlayedTopic,
  time: bigint,
  isOwed: boolean,
): Promise<RecordedMessage[]> {
  const until = latched || isOwed ? recording.end : time + SECOND;
  const first = await gather(recording.read({ channels, from: time, until }), 1, () => true);
  return first.filter((message) => message.time <= until);
}

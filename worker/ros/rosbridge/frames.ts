// What a rosbridge server sends: JSON, whole or in fragments, or CBOR.
import { decode, SequenceEvents } from 'cbor2';
import { formatBytes, formatCount } from '../../formats/limits.ts';
import { toError } from '../../network/errors.ts';
import { ROS_LIMITS } from '../limits.ts';
import { parseJson } from '../ros-json.ts';
import { type Fields, fieldsOf, malformed, wordsOf } from '../untrusted.ts';

function parseCbor(bytes: Uint8Array): unknown {
  const options = { maxDepth: ROS_LIMITS.nesting };
  const limit = ROS_LIMITS.cborValues;
  try {
    if (bytes.length > limit) {
      const events = new SequenceEvents(bytes, options);
      for (let count = 0; events.read(); count++)
        if (count >= limit) throw new Error(`it has more than ${formatCount(limit)} values`);
    }
    return decode(bytes, options);
  } catch (error) {
    throw malformed(`CBOR that cannot be read (${wordsOf(toError(error).message)})`);
  }
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

interface Partial {
  total: number;
  parts: Map<number, string>;
  characters: number;
}

export class FrameReader {
  readonly #partials = new Map<unknown, Partial>();

  /** Nothing until the last fragment of a message has come. */
  read(message: string | Uint8Array): Fields | undefined {
    let frame = fieldsOf(typeof message === 'string' ? parseJson(message) : parseCbor(message));
    if (frame.op === 'fragment') {
      const text = this.#join(frame);
      if (text === undefined) return undefined;
      frame = fieldsOf(parseJson(text));
    }
    if (typeof frame.op !== 'string') throw malformed('a message with no "op"');
    return frame;
  }

  #join({ id, data, num, total }: Fields): string | undefined {
    const hasId =
      typeof id === 'number' || (typeof id === 'string' && id.length <= ROS_LIMITS.nameCharacters);
    if (!hasId || typeof data !== 'string' || !isCount(num) || !isCount(total) || num >= total)
      throw malformed('a fragment with no usable id, data, num or total');
    if (total > ROS_LIMITS.fragments)
      throw malformed(`a message in more than ${formatCount(ROS_LIMITS.fragments)} fragments`);
    let partial = this.#partials.get(id);
    // Either means that an unfinished message's id is in use again.
    if (partial?.total !== total || partial.parts.has(num))
      partial = { total, parts: new Map(), characters: 0 };
    const { parts } = partial;
    parts.set(num, data);
    partial.characters += data.length;
    this.#partials.delete(id);
    if (partial.characters > ROS_LIMITS.frameBytes)
      throw malformed(`a message of more than ${formatBytes(ROS_LIMITS.frameBytes)}`);
    if (parts.size === total)
      return Array.from({ length: total }, (_, at) => parts.get(at)).join('');
    this.#partials.set(id, partial);
    this.#makeRoom();
    return undefined;
  }

  /** Drops the messages that have waited longest for a fragment. */
  #makeRoom(): void {
    let held = [...this.#partials.values()].reduce((sum, { characters }) => sum + characters, 0);
    for (const [id, { characters }] of this.#partials) {
      if (this.#partials.size <= ROS_LIMITS.fragmented && held <= ROS_LIMITS.frameBytes) return;
      this.#partials.delete(id);
      held -= characters;
    }
  }
}

/** A frame with one more member, whose value is JSON text already. */
export function frameWith(frame: Fields, key: string, json: string): string {
  return `${JSON.stringify(frame).slice(0, -1)},"${key}":${json}}`;
}

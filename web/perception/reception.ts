import { Freshness } from '../../worker/perception/freshness.ts';
import { causeOf, readHeader } from '../../worker/perception/message.ts';
import { counted } from '../controls/format.ts';
import { watchTopic } from '../store/network.ts';
import { formatAge } from './age.ts';
import { isPaused, sensorNowMs } from './clock.ts';
import { newestOnly } from './newest-only.ts';

/** How long a skipped message stays reported after sound ones have followed. */
const FAULT_MS = 5000;

export interface Status {
  state: 'waiting' | 'live' | 'paused' | 'stale';
  /** The state and the age, in a few words. */
  text: string;
  /** A sentence. */
  fault?: string;
}

export type Origin = ReturnType<typeof readHeader>;

/**
 * One sensor topic while it is shown. At most one message is taken for each frame of the screen,
 * and none while another is being shown. What `show` throws on is reported and skipped.
 */
export class Reception<Message> {
  readonly close: () => void;
  readonly #freshness = new Freshness();
  #skipped = 0;
  #fault?: { cause: string; untilMs: number };

  constructor(topic: string, show: (message: Message, origin: Origin) => void | Promise<void>) {
    let open = true;
    const offer = newestOnly<{ message: Message; sentMs: number }>(async (take) => {
      await new Promise(requestAnimationFrame);
      const { message, sentMs } = take();
      if (!open) return;
      try {
        const origin = readHeader(message as object);
        await show(message, origin);
        this.#freshness.hear(sentMs, origin.time);
        if (this.#fault?.untilMs === Infinity) this.#fault.untilMs = sensorNowMs() + FAULT_MS;
      } catch (error) {
        this.#skipped++;
        this.#fault = { cause: causeOf(error), untilMs: Infinity };
      }
    });
    const stop = watchTopic<Message>(
      topic,
      (message, { ageMs }) => offer({ message, sentMs: sensorNowMs() - ageMs }),
      1,
    );
    this.close = () => {
      open = false;
      stop();
    };
  }

  status(): Status {
    const nowMs = sensorNowMs();
    const { cause, untilMs = -Infinity } = this.#fault ?? {};
    const fault =
      nowMs < untilMs ? `Skipped ${counted(this.#skipped, 'message')}: ${cause}.` : undefined;
    const { ageMs, stale } = this.#freshness.read(nowMs) ?? {};
    if (ageMs === undefined)
      return { state: 'waiting', text: isPaused() ? 'Press Play' : 'No data yet', fault };
    if (stale) return { state: 'stale', text: `Stale · ${formatAge(ageMs)}`, fault };
    return isPaused()
      ? { state: 'paused', text: 'Paused', fault }
      : { state: 'live', text: formatAge(ageMs), fault };
  }
}

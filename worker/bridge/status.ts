import type { Publisher } from '../network/publisher.ts';
import { Signal } from '../network/signal.ts';
import type { Parts } from './parts.ts';
import type { BridgeProblem } from './problems.ts';
import type { Profiles } from './profile/profiles.ts';

export const STATUS_TOPIC = { name: 'bridge/status', type: 'sultana_msgs/msg/BridgeStatus' };
/** What the server complained of is listed for this long, since it never says that all is well. */
const WARNING_MS = 30_000;
const MOST_WARNINGS = 10;

export interface BridgeStatus {
  upstream: string;
  connected: boolean;
  error: string;
  protocol: string;
  read_only: boolean;
  profile: string;
  profile_origin: string;
  profile_revision: number;
  problems: BridgeProblem[];
}

/** Keeps `bridge/status` up to date. */
export class Status {
  readonly changed = new Signal<BridgeStatus>();
  readonly #parts: Parts;
  readonly #profiles: Profiles;
  readonly #address: string;
  readonly #publisher: Publisher;
  readonly #warnings = new Map<string, ReturnType<typeof setTimeout>>();
  #profile = { text: '', revision: 0 };
  #published = '';
  #isDue = false;
  #isClosed = false;

  constructor(parts: Parts, profiles: Profiles, address: string) {
    const { node, problems, upstream } = (this.#parts = parts);
    this.#profiles = profiles;
    this.#address = address;
    this.#publisher = node.createPublisher(STATUS_TOPIC.name, STATUS_TOPIC.type, { latched: true });
    problems.changed.add(() => this.refresh());
    upstream.warned.add((error) => this.#warn(error));
    node.context.own({
      close: () => {
        this.#isClosed = true;
        this.#warnings.forEach((timer) => clearTimeout(timer));
      },
    });
  }

  read(): BridgeStatus {
    const { upstream, gate, problems } = this.#parts;
    const { active, origin } = this.#profiles;
    const text = JSON.stringify(active);
    if (text !== this.#profile.text) this.#profile = { text, revision: this.#profile.revision + 1 };
    return {
      upstream: this.#address,
      connected: upstream.peer !== undefined,
      error: upstream.error?.message ?? '',
      protocol: upstream.peer?.protocol ?? '',
      read_only: gate.readOnly,
      profile: active.interface,
      profile_origin: origin,
      profile_revision: this.#profile.revision,
      problems: problems.list(),
    };
  }

  /** Publishes once after each run of changes. */
  refresh(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      this.#isDue = false;
      const status = this.read();
      const text = JSON.stringify(status);
      if (this.#isClosed || text === this.#published) return;
      this.#published = text;
      this.#publisher.publish(status);
      this.changed.emit(status);
    });
  }

  #warn(error: Error): void {
    const { problems } = this.#parts;
    const part = `warning ${JSON.stringify(error.message)}`;
    if (!this.#warnings.has(part) && this.#warnings.size >= MOST_WARNINGS) return;
    const forget = (): void => {
      this.#warnings.delete(part);
      problems.clear(part);
    };
    clearTimeout(this.#warnings.get(part));
    this.#warnings.set(part, setTimeout(forget, WARNING_MS));
    problems.report(part, 'upstream', error, "See the ROS 2 server's log.");
  }
}

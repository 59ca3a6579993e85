// Turns many command sources into one safe command. It has no clock and no sockets of its own.
import { clamp } from '../math/scalar.ts';
import { ZERO, type Vec3 } from '../math/spatial.ts';
import type { CommandSource, Jog } from './messages.ts';

export interface ArbiterSettings {
  /** The lowest priority number wins. */
  sources: readonly { topic: string; priority: number; listenByDefault: boolean }[];
  /** Of silence, before the command starts to fade and then until it is zero. */
  delayMs: number;
  fadeMs: number;
  /** Forward, left and yaw, like the command. */
  maxVelocity: Vec3;
  maxAcceleration: Vec3;
}

/** Stands for whichever network sends first. */
export const ANYONE = '';

interface Source {
  /** The networks that have a publisher on its topic. */
  online: Set<string>;
  /** Whom it is listened to from; nobody if absent. */
  network?: string;
  heard?: { command: Vec3; sentMs: number };
}

export class Arbiter {
  command: Vec3 = ZERO;
  /** What is to move an arm now. */
  jog?: Jog;
  #heardJog?: { jog: Jog; network: string; sentMs: number };
  /** When the last command that was followed was sent, even if its source has gone since. */
  #followedMs = -Infinity;
  #settings: ArbiterSettings;
  /** In order of priority. */
  #sources = new Map<string, Source>();

  constructor(settings: ArbiterSettings) {
    this.#settings = settings;
    this.configure(settings);
  }

  get settings(): ArbiterSettings {
    return this.#settings;
  }

  configure(settings: ArbiterSettings): void {
    const sources = settings.sources.toSorted((a, b) => a.priority - b.priority);
    // A longer wait would bring back a command that has faded.
    if (settings.delayMs !== this.#settings.delayMs || settings.fadeMs !== this.#settings.fadeMs)
      this.#forgetHeard();
    this.#settings = { ...settings, sources };
    this.#sources = new Map(
      sources.map(({ topic, listenByDefault }) => [
        topic,
        this.#sources.get(topic) ?? {
          online: new Set(),
          network: listenByDefault ? ANYONE : undefined,
        },
      ]),
    );
  }

  isListening(topic: string, network: string): boolean {
    const listened = this.#sources.get(topic)?.network;
    return listened === network || listened === ANYONE;
  }

  /**
   * A source that goes is not listened to when it comes back, unless that is its default.
   * If it was the winner, those below it are released too, so that none takes over unasked.
   */
  setOnline(topic: string, network: string, online: boolean): void {
    const source = this.#sources.get(topic);
    if (online) return void source?.online.add(network);
    const winner = this.#winner();
    if (!source?.online.delete(network)) return;
    const { sources } = this.#settings;
    const rank = sources.findIndex((one) => one.topic === topic);
    if (source === winner && source !== this.#winner())
      for (const below of sources.slice(rank + 1)) this.listen(below.topic, undefined);
    if (source.network === network)
      this.listen(topic, sources[rank].listenByDefault ? ANYONE : undefined);
  }

  /** What was sent before is forgotten. Returns whether there is such a source. */
  listen(topic: string, network: string | undefined): boolean {
    const source = this.#sources.get(topic);
    if (source) Object.assign(source, { network, heard: undefined });
    this.#heardJog = undefined;
    return source !== undefined;
  }

  hear(topic: string, network: string, command: Vec3, sentMs: number): void {
    if (!this.isListening(topic, network)) return;
    const heard = { command: command.every(Number.isFinite) ? command : ZERO, sentMs };
    Object.assign(this.#sources.get(topic)!, { network, heard });
  }

  hearJog(network: string, jog: Jog, sentMs: number): void {
    if (this.#mayJog(network)) this.#heardJog = { jog, network, sentMs };
  }

  /** A network that only jogged has no other publisher whose going would release its sources. */
  loseJogger(network: string): void {
    if (this.#heardJog?.network === network) this.#heardJog = undefined;
    for (const { topic, listenByDefault } of this.#settings.sources) {
      const source = this.#sources.get(topic)!;
      if (source.network === network && !source.online.has(network))
        this.listen(topic, listenByDefault ? ANYONE : undefined);
    }
  }

  /** Zeroes the command at once, until a source sends another. */
  forget(): void {
    this.#forgetHeard();
    this.command = ZERO;
    this.jog = undefined;
  }

  /** Zeroes the command at once, and listens to nobody until it is told to again. */
  halt(): void {
    for (const topic of this.#sources.keys()) this.listen(topic, undefined);
    this.forget();
  }

  /** Moves the command on by `seconds` of the robot's time. Silence is judged by `nowMs`. */
  update(nowMs: number, seconds: number): Vec3 {
    const { delayMs, fadeMs, maxVelocity, maxAcceleration } = this.#settings;
    const heard = this.#heardJog;
    if (heard && (nowMs - heard.sentMs > delayMs || !this.#mayJog(heard.network)))
      this.#heardJog = undefined;
    this.jog = this.#heardJog?.jog;

    const { command = ZERO, sentMs = this.#followedMs } = this.#winner()?.heard ?? {};
    this.#followedMs = sentMs;
    const lateMs = nowMs - sentMs - delayMs;
    const strength = lateMs <= 0 ? 1 : Math.max(1 - lateMs / fadeMs, 0);
    const [x, y, yaw] = this.command.map((present, i) => {
      const wanted = strength * clamp(command[i], -maxVelocity[i], maxVelocity[i]);
      const reach = maxAcceleration[i] * seconds;
      // The fade bounds the output too, or a gentle acceleration would outlast it.
      const most = lateMs <= 0 ? Infinity : strength * maxVelocity[i];
      return clamp(clamp(wanted, present - reach, present + reach), -most, most) || 0;
    });
    return (this.command = [x, y, yaw]);
  }

  describe(): CommandSource[] {
    const winner = this.#winner();
    return this.#settings.sources.map(({ topic, priority }) => {
      const source = this.#sources.get(topic)!;
      return {
        topic,
        priority,
        network_id: source.network ?? '',
        listened: source.network !== undefined,
        online: source.online.size > 0,
        selected: source === winner,
      };
    });
  }

  #forgetHeard(): void {
    for (const source of this.#sources.values()) source.heard = undefined;
    this.#heardJog = undefined;
  }

  /** Whether it has been given a source, and nobody else's wins over that. */
  #mayJog(network: string): boolean {
    const winner = this.#winner();
    for (const source of this.#sources.values()) {
      const isOpen = source.network === ANYONE && (source !== winner || source.online.has(network));
      if (isOpen || source.network === network) return true;
      if (source === winner) break;
    }
    return false;
  }

  /** A silent winner stays the winner: if the operator's link stalls, nothing else drives on. */
  #winner(): Source | undefined {
    for (const source of this.#sources.values()) {
      const { network, online } = source;
      if (network === ANYONE ? online.size > 0 : network !== undefined && online.has(network))
        return source;
    }
    return undefined;
  }
}

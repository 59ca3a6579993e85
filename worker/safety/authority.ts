// Who may move a robot: the lease, arming, the deadman and Stop. It has no sockets and no timers.
import { quote } from '../formats/problem.ts';
import { Signal } from '../network/signal.ts';
import {
  findHindrance,
  WATCHING,
  type ControlState,
  type Standing,
  type Verdict,
} from './messages.ts';

/** docs/safety.md lists the same. */
export const SAFETY_MS = {
  /** From when the last held deadman was sent, unless commands hold for longer. */
  deadman: 400,
  /** For which a warning stays. */
  warning: 5000,
  /** Of silence on a link, before what its peer began is ended, and before its lease is. */
  silent: 1200,
  lost: 3000,
  /** For the holder to answer a request for control. */
  asking: 30_000,
  /** Before an armed robot that is told nothing disarms. */
  idle: 300_000,
};

/** One link's peer. A peer that dials again has another. */
export interface Seat {
  readonly number: number;
  readonly name: string;
  readonly mayDrive: boolean;
  readonly local: boolean;
}

export interface Change {
  /** `halt` ends motion, `revoke` also all that was allowed before, and `stop` is a revoke that latches. */
  kind: 'note' | 'halt' | 'revoke' | 'stop' | 'allow';
  news: string;
}

const yes = (message: string): Verdict => ({ success: true, message });
const no = (message: string): Verdict => ({ success: false, message });
const NOT_HOLDER = no('This device does not have control.');

export class Authority {
  readonly changed = new Signal<Change>();
  readonly #real: boolean;
  #holder?: Seat;
  #request?: { asker: Seat; untilMs: number };
  /** While it is armed: when that lapses. */
  #armedUntilMs?: number;
  /** While the deadman is held: when that lapses. */
  #heldUntilMs?: number;
  #stoppedBy?: string;
  #warning?: { text: string; untilMs: number };
  #state: ControlState;

  constructor(real: boolean) {
    this.#real = real;
    this.#state = this.#describe(1, '');
  }

  get state(): ControlState {
    return this.#state;
  }

  get holder(): Seat | undefined {
    return this.#holder;
  }

  standingOf({ number, mayDrive, local }: Seat): Standing {
    return { seat: number, may_drive: mayDrive, local, state: this.#state };
  }

  /** From a holder, it asks for control instead. */
  take(seat: Seat, nowMs: number): Verdict {
    const holder = this.#holder;
    if (!seat.mayDrive) return no(WATCHING);
    if (holder === seat) return yes('You have control.');
    if (!holder) {
      this.#hand(seat, `${quote(seat.name)} took control.`);
      return yes('You have control.');
    }
    const asker = this.#request?.asker ?? seat;
    if (asker !== seat)
      return no(`${quote(holder.name)} has control, and ${quote(asker.name)} has asked for it.`);
    if (!this.#request) {
      this.#request = { asker, untilMs: nowMs + SAFETY_MS.asking };
      this.#tell('note', `${quote(seat.name)} asks for control.`);
    }
    return no(`${quote(holder.name)} has control, and has been asked for it.`);
  }

  /** Gives up control, or the request for it. */
  release(seat: Seat, how = 'released control'): Verdict {
    if (seat === this.#holder) this.#hand(this.#request?.asker, `${quote(seat.name)} ${how}.`);
    else if (seat === this.#request?.asker) this.#dismiss(`${quote(seat.name)} no longer asks.`);
    return yes('You do not have control.');
  }

  grant(seat: Seat): Verdict {
    return this.#answer(seat, (asker) =>
      this.#hand(asker, `${quote(seat.name)} handed control to ${quote(asker.name)}.`),
    );
  }

  refuse(seat: Seat): Verdict {
    return this.#answer(seat, (asker) =>
      this.#dismiss(`${quote(seat.name)} refused to hand control to ${quote(asker.name)}.`),
    );
  }

  arm(seat: Seat, nowMs: number): Verdict {
    const hindrance = findHindrance(this.standingOf(seat));
    if (hindrance && hindrance.step !== 'arm') return no(hindrance.reason);
    if (!this.#real) return yes('This robot is not real, and needs no arming.');
    this.#armedUntilMs = nowMs + SAFETY_MS.idle;
    if (hindrance) this.#tell('allow', `${quote(seat.name)} armed the robot.`);
    return yes('The robot is armed.');
  }

  disarm(seat: Seat): Verdict {
    if (seat !== this.#holder) return NOT_HOLDER;
    if (this.#state.armed) this.revoke(`${quote(seat.name)} disarmed the robot.`);
    return yes('The robot is disarmed.');
  }

  stop(name: string): Verdict {
    this.#stoppedBy = name;
    this.revoke(`${quote(name)} pressed Stop.`, 'stop');
    return yes('Stop holds until it is cleared.');
  }

  /** It leaves a real robot disarmed. */
  clear(seat: Seat): Verdict {
    const holder = this.#holder ?? seat;
    if (!seat.mayDrive) return no(WATCHING);
    if (this.#stoppedBy === undefined) return yes('There is no Stop to clear.');
    if (holder !== seat) return no(`Only ${quote(holder.name)}, who has control, can clear it.`);
    this.#stoppedBy = undefined;
    this.#tell('allow', `${quote(seat.name)} cleared the Stop.`);
    return yes('The Stop is cleared.');
  }

  /** Ends all motion, and disarms. */
  revoke(news: string, kind: 'revoke' | 'stop' = 'revoke'): void {
    this.#armedUntilMs = this.#heldUntilMs = undefined;
    this.#tell(kind, news);
  }

  /** Ends all motion. */
  halt(news: string): void {
    this.#heldUntilMs = undefined;
    this.#tell('halt', news);
  }

  hearDeadman(seat: Seat, held: boolean, untilMs: number, nowMs: number): void {
    this.expire(nowMs);
    if (seat !== this.#holder || !this.#state.armed) return;
    if (!held && this.#state.deadman) this.halt('The deadman was released.');
    if (!held || untilMs <= nowMs) return;
    this.#heldUntilMs = untilMs;
    this.keepArmed(nowMs);
    if (!this.#state.deadman) this.#tell('note', 'The deadman is held.');
  }

  /** The first of a run of warnings stands for them all. */
  warn(text: string, nowMs: number): void {
    const before = this.#warning;
    this.#warning = { text: before?.text ?? text, untilMs: nowMs + SAFETY_MS.warning };
    if (!before) this.#tell('note', this.#state.news);
  }

  keepArmed(nowMs: number): void {
    if (this.#armedUntilMs !== undefined) this.#armedUntilMs = nowMs + SAFETY_MS.idle;
  }

  /** Call it often, and before each decision. */
  expire(nowMs: number): void {
    if (nowMs >= (this.#warning?.untilMs ?? Infinity)) {
      this.#warning = undefined;
      this.#tell('note', this.#state.news);
    }
    if (nowMs >= (this.#heldUntilMs ?? Infinity)) this.halt('The deadman fell silent.');
    if (nowMs >= (this.#armedUntilMs ?? Infinity))
      this.revoke(`The robot was idle for ${SAFETY_MS.idle / 60_000} minutes, and is disarmed.`);
    if (!this.#request || nowMs < this.#request.untilMs) return;
    // So that a tablet left on a shelf locks nobody out, though none is taken from one who drives.
    const { holder, stopped, real, armed } = this.#state;
    const news = `${quote(holder)} did not answer the request for control.`;
    if (stopped || (real && !armed)) this.#hand(this.#request.asker, news);
    else this.#dismiss(news);
  }

  #answer(seat: Seat, answer: (asker: Seat) => void): Verdict {
    if (seat !== this.#holder) return NOT_HOLDER;
    if (!this.#request) return no('Nobody is asking for control.');
    answer(this.#request.asker);
    return yes(this.#state.news);
  }

  #hand(to: Seat | undefined, news: string): void {
    this.#holder = to;
    this.#request = undefined;
    this.revoke(news);
  }

  #dismiss(news: string): void {
    this.#request = undefined;
    this.#tell('note', news);
  }

  #tell(kind: Change['kind'], news: string): void {
    this.#state = this.#describe(this.#state.revision + 1, news);
    this.changed.emit({ kind, news });
  }

  #describe(revision: number, news: string): ControlState {
    const [holder, asker] = [this.#holder, this.#request?.asker];
    return {
      revision,
      real: this.#real,
      holder_seat: holder?.number ?? 0,
      holder: holder?.name ?? '',
      asker_seat: asker?.number ?? 0,
      asker: asker?.name ?? '',
      armed: this.#armedUntilMs !== undefined,
      deadman: this.#heldUntilMs !== undefined,
      stopped: this.#stoppedBy !== undefined,
      stopped_by: this.#stoppedBy ?? '',
      news,
      warning: this.#warning?.text ?? '',
    };
  }
}

// Puts the rules of docs/safety.md between a network and its peers.
import { quote } from '../formats/problem.ts';
import type { Connection } from '../network/connection.ts';
import type { Call, Callable, Endpoint } from '../network/directory.ts';
import { guarded, NetworkError } from '../network/errors.ts';
import type { Network } from '../network/network.ts';
import type { NetworkNode } from '../network/node.ts';
import { PARAMETER_ENDPOINTS } from '../network/parameter-messages.ts';
import type { CallInfo } from '../network/service.ts';
import { Signal } from '../network/signal.ts';
import type { Subscriber } from '../network/subscriber.ts';
import type { Sample, Topic } from '../network/topic.ts';
import { KEY_FRAME_SERVICE } from '../video/names.ts';
import { Authority, SAFETY_MS, type Change } from './authority.ts';
import {
  DEADMAN_PERIOD_MS,
  DEADMAN_TOPIC,
  DESCRIBE,
  findHindrance,
  isInCharge,
  OPERATIONS,
  STATE_TOPIC,
  type ControlState,
  type Operation,
  type Verdict,
} from './messages.ts';
import { Seats, type LinkSeat } from './seats.ts';

const WATCH_MS = 20;
const OWNERS_STOP = 'stop';
const OWN_SERVICES = new Set([DESCRIBE.name, ...OPERATIONS.map((name) => `control/${name}`)]);
/** These allow motion, so one that was on its way when motion was forbidden must not count. */
const ALLOWING = new Set(['control/arm', 'control/clear']);
const isResult = (service: string): boolean => service.endsWith('/_action/get_result');

export interface GuardOptions {
  /** Whether writes take arming, and commands a deadman. */
  real: boolean;
  /** Whether a service only reads, as `parameters/get` and an action's `get_result` do. Any other writes. */
  reads?: (service: string) => boolean;
  /** Whether a service only takes power away, so that the holder may call it while a Stop is latched. */
  slackens?: (service: string) => boolean;
  /** Whether a driver's topic is one that the owner does not obey, and that may always be relayed. */
  passes?: (topic: Endpoint, isLocal: boolean) => boolean;
  /** What became of the latest Stop, if the robot has to be told. */
  stopOutcome?: () => Promise<Verdict>;
  /** How long the owner follows a command, from when it was sent, and what sets that. */
  patience?: { ms(): number; setting: string };
}

export interface DroppedMessage {
  from: Connection;
  topic: Topic;
  bytes: Uint8Array;
}

/** The owner's `stop` service, if it has one, is open to all. This network's own nodes are not checked. */
export class Guard {
  /** Whenever motion must end, with the reason. */
  readonly halted = new Signal<string>();
  /** After `halted`, unless that was only for the deadman or a short silence. */
  readonly revoked = new Signal<string>();
  /** After both, for each Stop that latches. */
  readonly stopped = new Signal<string>();
  readonly changed = new Signal();
  readonly dropped = new Signal<DroppedMessage>();
  readonly #network: Network;
  readonly #node: NetworkNode;
  readonly #options: GuardOptions;
  readonly #authority: Authority;
  readonly #seats = new Seats();
  /** Writes and goals that have no answer yet. */
  readonly #pending = new Map<AbortController, { seat: LinkSeat; isGoal: boolean }>();
  /** By topic. An open loan goes to the first driver that sends. */
  readonly #loans = new Map<string, LinkSeat | 'open'>();
  #deadman?: { seat: LinkSeat; subscriber: Subscriber };
  /** Of the messages that have been admitted since the last halt. */
  #permit = new AbortController();
  #stoppedMs = -Infinity;
  /** When what is allowed last changed. */
  #changedMs = -Infinity;

  constructor(network: Network, options: GuardOptions) {
    this.#network = network;
    this.#options = options;
    const authority = (this.#authority = new Authority(options.real));
    const node = (this.#node = network.createNode('guard'));
    network.setGate({
      call: (from, service, call) => this.#call(from, service, call),
      isUrgent: (service) => service === OWNERS_STOP || service === 'control/stop',
      admits: (from, topic, sample) => this.#admits(from, topic, sample),
    });

    const publisher = node.createPublisher(STATE_TOPIC.name, STATE_TOPIC.type, { latched: true });
    publisher.publish(authority.state);
    const timer = setInterval(() => this.#watch(), WATCH_MS);
    const unwatch = network.onConnection(() => network.favour(this.holder));
    const unfollow = authority.changed.add((change) => {
      this.#enforce(change);
      publisher.publish(authority.state);
    });
    node.context.own({
      close() {
        clearInterval(timer);
        unwatch();
        unfollow();
      },
    });
    this.#seats.left.add((seat) => authority.release(seat, 'lost its link'));
    this.#serve();
  }

  get state(): ControlState {
    return this.#authority.state;
  }

  /** The peer that has the lease. */
  get holder(): Connection | undefined {
    return (this.#authority.holder as LinkSeat | undefined)?.connection;
  }

  /** For the owner, as when the robot behind it restarts. It halts too, and leaves the lease. */
  disarm(reason: string): void {
    this.#authority.revoke(reason);
  }

  /** Latches a Stop in a peer's name, or in the robot's own. */
  stop(by?: Connection): Verdict {
    return this.#authority.stop(this.#seats.of(by)?.name ?? this.#network.id);
  }

  /** Whether it has the lease, or needs none. */
  isInCharge(peer: Connection): boolean {
    const seat = this.#seats.of(peer);
    return seat !== undefined && isInCharge(this.#authority.standingOf(seat));
  }

  borrows(peer: Connection): boolean {
    return [...this.#loans.values()].some((seat) => seat !== 'open' && seat.connection === peer);
  }

  /**
   * Lets another driver's messages on one topic pass whenever the holder's would, until `revoked`.
   * Call it only for a request of the holder's. With no borrower, the loan ends.
   */
  lend(topic: string, to?: Connection | 'first'): void {
    const seat = to === 'first' ? 'open' : this.#seats.of(to);
    if (seat && this.holder) this.#loans.set(topic, seat);
    else this.#loans.delete(topic);
  }

  #serve(): void {
    const authority = this.#authority;
    const seatOf = ({ connection }: CallInfo): LinkSeat => {
      const seat = this.#seats.of(connection);
      if (!seat) throw new Error('Only a connected peer can ask that.');
      return seat;
    };
    const stop = async ({ connection }: CallInfo): Promise<Verdict> => {
      const latched = this.stop(connection);
      const told = await this.#options.stopOutcome?.();
      return told?.success === false ? told : latched;
    };
    const operate = (operation: Operation, info: CallInfo): Verdict | Promise<Verdict> => {
      if (operation === 'stop') return stop(info);
      if (operation === 'release') return authority.release(seatOf(info));
      return authority[operation](seatOf(info), performance.now());
    };
    for (const operation of OPERATIONS) {
      this.#node.createService(
        `control/${operation}`,
        'std_srvs/srv/Trigger',
        (_, info) => operate(operation, info),
        { immediate: true },
      );
    }
    this.#node.createService(
      DESCRIBE.name,
      DESCRIBE.type,
      (_, info) => authority.standingOf(seatOf(info)),
      { immediate: true },
    );
  }

  #call(from: Connection, service: Callable, call: Call): Promise<Uint8Array> {
    const { name } = service.endpoint;
    const seat = this.#seats.of(from);
    if (!seat) throw new NetworkError('disconnected', 'The link has gone.');
    this.#authority.expire(performance.now());
    if (name === OWNERS_STOP) {
      // A script's own stop is part of its work, and it knows of no latch.
      if (this.holder || !this.isInCharge(from)) this.stop(from);
      return service.call(call);
    }
    if (ALLOWING.has(name)) this.#checkOrder(seat, name, call);
    if (isResult(name)) return this.#follow(seat, service, call);
    if (OWN_SERVICES.has(name) || name === PARAMETER_ENDPOINTS.get.name) return service.call(call);
    if (name === KEY_FRAME_SERVICE || this.#options.reads?.(name)) return service.call(call);

    const standing = this.#authority.standingOf(seat);
    const { reason, step } = findHindrance(standing) ?? {};
    if (step === 'clear' && isInCharge(standing) && this.#options.slackens?.(name))
      return service.call(call);
    if (reason) throw refusal(name, step ? `${reason} Call control/${step} first.` : reason);
    this.#checkOrder(seat, name, call);
    this.#authority.keepArmed(performance.now());
    return this.#follow(seat, service, call);
  }

  #checkOrder(seat: LinkSeat, name: string, { madeMs }: Call): void {
    if (seat.session.channel.isBeforeFence || (madeMs !== undefined && this.#isOld(seat, madeMs)))
      throw refusal(name, 'It was sent before a Stop or a change of control. Ask again.');
  }

  /**
   * A peer's times err toward the past by up to a round trip. That much is forgiven, or the first
   * command after arming could be lost, but never back beyond a Stop.
   */
  #isOld({ session }: LinkSeat, sentMs: number): boolean {
    const { roundTripMs } = session.channel.clock;
    return sentMs <= this.#stoppedMs || sentMs + roundTripMs < this.#changedMs;
  }

  /** Aborting a call keeps it from beginning, and aborting the wait for a result cancels its goal. */
  async #follow(seat: LinkSeat, service: Callable, call: Call): Promise<Uint8Array> {
    const abort = new AbortController();
    call.signal.addEventListener('abort', () => abort.abort(call.signal.reason));
    this.#pending.set(abort, { seat, isGoal: isResult(service.endpoint.name) });
    try {
      return await service.call({ ...call, signal: abort.signal });
    } finally {
      this.#pending.delete(abort);
    }
  }

  #admits(from: Connection, topic: Topic, sample: Sample): boolean {
    const seat = this.#seats.of(from);
    const { endpoint } = topic;
    const isDeadman = endpoint.name === DEADMAN_TOPIC.name;
    if (seat?.mayDrive && !isDeadman && this.#options.passes?.(endpoint, seat.local)) return true;
    this.#authority.expire(performance.now());
    if (seat && !this.#isOld(seat, sample.sentMs) && this.#maySend(seat, endpoint.name)) {
      if (!endpoint.latched) this.#checkAge(sample);
      sample.permit = this.#permit.signal;
      return true;
    }
    this.dropped.emit({ from, topic, bytes: sample.bytes });
    return false;
  }

  /** A message that is this old lapses before the next can come. */
  #checkAge({ sentMs }: Sample): void {
    const { patience } = this.#options;
    const nowMs = performance.now();
    if (!patience || nowMs - sentMs + DEADMAN_PERIOD_MS < patience.ms()) return;
    const [age, limit] = [nowMs - sentMs, patience.ms()].map((ms) => (ms / 1000).toFixed(2));
    this.#authority.warn(
      `Commands may be ${age} s old when they come, and lapse at ${limit} s. The link, or a computer on it, is too slow. Raising ${patience.setting} helps, but the robot then goes on for longer when the link fails.`,
      nowMs,
    );
  }

  #maySend(seat: LinkSeat, topic: string): boolean {
    const { holder, state } = this.#authority;
    if (topic === DEADMAN_TOPIC.name) return seat === holder;
    if (state.real && !state.deadman) return false;
    const loan = this.#loans.get(topic);
    const borrows = seat.mayDrive && (loan === seat || loan === 'open');
    if (findHindrance(this.#authority.standingOf(borrows && holder ? holder : seat))) return false;
    if (loan === 'open') this.#loans.set(topic, seat);
    return true;
  }

  #watch(): void {
    const authority = this.#authority;
    const nowMs = performance.now();
    for (const seat of this.#seats.listen(WATCH_MS)) {
      if (seat.silentMs === SAFETY_MS.lost) authority.release(seat, 'fell silent');
      if (seat.silentMs !== SAFETY_MS.silent) continue;
      const news = `The link to ${quote(seat.name)} went silent.`;
      if (seat === authority.holder) authority.halt(news);
      for (const [abort, call] of this.#pending)
        if (call.seat === seat) abort.abort(new Error(news));
    }
    for (const { seat } of this.#pending.values())
      if (seat === authority.holder) authority.keepArmed(nowMs);
    authority.expire(nowMs);
  }

  #enforce({ kind, news }: Change): void {
    const signals: Signal<string>[] = [];
    this.#network.favour(this.holder);
    if (kind !== 'note') this.#changedMs = performance.now();
    if (kind !== 'note' && kind !== 'halt')
      for (const { session } of this.#network.getConnections()) session?.channel.fence();
    if (kind !== 'note' && kind !== 'allow') {
      this.#permit.abort();
      this.#permit = new AbortController();
      for (const [abort, { isGoal }] of this.#pending)
        if (isGoal || kind !== 'halt') abort.abort(new Error(news));
      signals.push(this.halted);
    }
    if (kind === 'revoke' || kind === 'stop') {
      this.#loans.clear();
      this.#followDeadman();
      signals.push(this.revoked);
    }
    if (kind === 'stop') {
      this.#stoppedMs = this.#changedMs;
      signals.push(this.stopped);
    }
    const { onError } = this.#node.context.network.scheduler;
    for (const signal of signals) guarded(() => signal.emit(news), onError)();
    guarded(() => this.changed.emit(), onError)();
  }

  #followDeadman(): void {
    const seat = this.#authority.holder as LinkSeat | undefined;
    if (!this.#options.real || seat === this.#deadman?.seat) return;
    this.#deadman?.subscriber.close();
    this.#deadman = seat && {
      seat,
      subscriber: this.#node.createSubscriber<{ data: boolean }>(
        DEADMAN_TOPIC.name,
        DEADMAN_TOPIC.type,
        ({ data }, { ageMs }) => {
          const nowMs = performance.now();
          const holdMs = Math.max(SAFETY_MS.deadman, this.#options.patience?.ms() ?? 0);
          this.#authority.hearDeadman(seat, data, nowMs - ageMs + holdMs, nowMs);
        },
        { connection: seat.connection, onError: this.#node.context.network.scheduler.onError },
      ),
    };
  }
}

function refusal(service: string, why: string): NetworkError {
  return new NetworkError('failed', `${quote(service)} was refused. ${why}`);
}

// A client of the Foxglove WebSocket protocol, as foxglove_bridge serves it.
import { quote } from '../../formats/problem.ts';
import type { Layout } from '../../network/directory.ts';
import { NetworkError } from '../../network/errors.ts';
import { Signal } from '../../network/signal.ts';
import { dropped, Listeners } from '../listeners.ts';
import { cdrFromJson, jsonFromCdr, parseJson } from '../ros-json.ts';
import type {
  RosAction,
  RosOutcome,
  RosParameter,
  RosPeer,
  RosPublisher,
  RosService,
  RosTopic,
} from '../ros-peer.ts';
import { type Session, withinMs } from '../session.ts';
import { type Fields, fieldsOf, listOf, malformed, textOf, wordsOf } from '../untrusted.ts';
import { FoxgloveActions } from './actions.ts';
import { Advertised, type Advertisement, readChannel, readService } from './advertised.ts';
import { decodeServerFrame, encodeClientFrame, type ServerFrame } from './frames.ts';
import { FoxgloveParameters } from './parameters.ts';

/** The protocol has no ping, but servers complain at once of a channel that they do not have. */
const NO_CHANNEL = 0xffff_fffe;
/** More such channels, so that each confirmation has a complaint of its own. */
const MARKS = { first: 4_294_960_000, count: 1000, pattern: /\b4294960\d{3}\b/ };
/** How long the first such complaint, which follows the first advertisements, is waited for. */
const SETTLE_MS = 500;

function toCdr(encoding: string, layout: Layout, payload: Uint8Array): Uint8Array {
  if (encoding !== 'json') return payload;
  return cdrFromJson(layout.codec(), parseJson(new TextDecoder().decode(payload)));
}

function fromCdr(encoding: string, layout: Layout, cdr: Uint8Array): Uint8Array {
  return encoding === 'json' ? new TextEncoder().encode(jsonFromCdr(layout.codec(), cdr)) : cdr;
}

interface Subscription {
  id: number;
  channel: Advertisement<RosTopic>;
  hasFailed?: boolean;
}

export class FoxgloveClient implements RosPeer {
  readonly protocol = 'foxglove';
  readonly changed = new Signal();
  readonly warned: Signal<Error>;
  readonly closed: Signal<Error>;
  readonly topics: ReadonlyMap<string, RosTopic>;
  readonly services: ReadonlyMap<string, RosService>;
  readonly actions: ReadonlyMap<string, RosAction>;
  readonly #session: Session;
  readonly #channels = new Advertised<RosTopic>();
  readonly #services = new Advertised<RosService>();
  readonly #actions: FoxgloveActions;
  readonly #parameters: FoxgloveParameters;
  readonly #listeners: Listeners<Uint8Array>;
  readonly #subscriptionsByName = new Map<string, Subscription>();
  readonly #subscriptionsById = new Map<number, Subscription>();
  #capabilities: unknown[] = [];
  #encodings: unknown[] = [];
  #answersProbes = false;
  #marks = 0;

  constructor(session: Session) {
    this.#session = session;
    this.#actions = new FoxgloveActions(this, session);
    this.#parameters = new FoxgloveParameters(session, (name) => this.#capabilities.includes(name));
    this.#listeners = new Listeners(session, (name) => this.#follow(name));
    this.warned = session.warned;
    this.closed = session.closed;
    this.topics = this.#channels.entries;
    this.services = this.#services.entries;
    this.actions = this.#actions.entries;
  }

  /** Waits for what the server advertises from the start. */
  async start(signal: AbortSignal): Promise<void> {
    const session = this.#session;
    session.open({
      receive: (message) =>
        typeof message === 'string'
          ? this.#receiveText(fieldsOf(parseJson(message)))
          : this.#receiveFrame(decodeServerFrame(message)),
      probe: () => this.#answersProbes && this.#probe(),
    });
    await withinMs(SETTLE_MS, signal, (limit) =>
      session.request('probe', '', limit, () => this.#probe()),
    ).catch((error: unknown) => {
      if (!session.isOpen) throw error;
    });
  }

  subscribe(name: string, listener: (message: Uint8Array) => void): () => void {
    return this.#listeners.add(name, listener);
  }

  advertise({ name, type, layout }: RosTopic): RosPublisher {
    this.#require('clientPublish', `publish ${quote(name)}`);
    const session = this.#session;
    const [id, encoding] = [session.nextId(), this.#encoding()];
    const schema = { schemaName: type, schema: layout.schema, schemaEncoding: 'ros2msg' };
    session.sendJson({ op: 'advertise', channels: [{ id, topic: name, encoding, ...schema }] });
    let isOpen = true;
    return {
      publish(message) {
        if (!isOpen) return;
        const payload = fromCdr(encoding, layout, message);
        session.send(encodeClientFrame({ op: 'message', channelId: id, payload }));
      },
      close() {
        if (isOpen) session.sendJson({ op: 'unadvertise', channelIds: [id] });
        isOpen = false;
      },
    };
  }

  async call(name: string, request: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    this.#require('services', `call ${quote(name)}`);
    const service = this.#services.named(name);
    if (!service)
      throw new NetworkError('unavailable', `The server has no service ${quote(name)}.`);
    const { id: serviceId, entry } = service;
    const [callId, encoding] = [this.#session.nextId(), service.encoding || this.#encoding()];
    const payload = fromCdr(encoding, entry.request, request);
    const response = await this.#session.request<{ encoding: string; payload: Uint8Array }>(
      `call ${callId}`,
      `the call of ${quote(name)}`,
      signal,
      () =>
        this.#session.send(
          encodeClientFrame({ op: 'request', serviceId, callId, encoding, payload }),
        ),
    );
    return toCdr(response.encoding, entry.response, response.payload);
  }

  sendGoal(...goal: Parameters<RosPeer['sendGoal']>): Promise<RosOutcome> {
    return this.#actions.sendGoal(...goal);
  }

  getParameters(signal: AbortSignal): Promise<RosParameter[]> {
    return this.#parameters.get(signal);
  }

  setParameters(parameters: RosParameter[], signal: AbortSignal): Promise<RosParameter[]> {
    return this.#parameters.set(parameters, signal);
  }

  watchParameters(listener: (changed: RosParameter[]) => void): () => void {
    return this.#parameters.watch(listener);
  }

  async fetchAsset(uri: string, signal: AbortSignal): Promise<Uint8Array> {
    this.#require('assets', `fetch ${quote(uri)}`);
    const requestId = this.#session.nextId();
    const { status, error, payload } = await this.#session.request<ServerFrame & { op: 'asset' }>(
      `asset ${requestId}`,
      `the request for ${quote(uri)}`,
      signal,
      () => this.#session.sendJson({ op: 'fetchAsset', uri, requestId }),
    );
    if (status === 0) return payload;
    throw new NetworkError('failed', `The server did not give ${quote(uri)}: ${wordsOf(error)}`);
  }

  backlog(): number {
    return this.#session.socket.backlog();
  }

  isHeldUp(): boolean {
    return this.#parameters.isSlow;
  }

  async confirm(signal: AbortSignal): Promise<void> {
    if (!this.#answersProbes) return;
    const mark = MARKS.first + (this.#marks++ % MARKS.count);
    await this.#session.request(`mark ${mark}`, 'at all', signal, () => this.#probe(mark));
  }

  close(): void {
    this.#session.close();
  }

  #require(capability: string, purpose: string): void {
    if (this.#capabilities.includes(capability)) return;
    throw new NetworkError(
      'unavailable',
      `Cannot ${purpose}: the server lacks the "${capability}" capability. Add it to foxglove_bridge's "capabilities".`,
    );
  }

  #encoding(): string {
    if (this.#encodings.length === 0 || this.#encodings.includes('cdr')) return 'cdr';
    if (this.#encodings.includes('json')) return 'json';
    throw new NetworkError(
      'unavailable',
      'The server takes neither cdr nor json. Check that it is a bridge for ROS 2, not ROS 1.',
    );
  }

  #probe(id = NO_CHANNEL): true {
    const subscriptions = [{ id, channelId: id }];
    this.#session.sendJson({ op: 'subscribe', subscriptions });
    return true;
  }

  /** Subscribes to the channel that now has this name, if someone listens to it. */
  #follow(name: string): void {
    const held = this.#subscriptionsByName.get(name);
    const channel = this.#listeners.has(name) ? this.#channels.named(name) : undefined;
    if (held?.channel === channel) return;
    if (held) {
      this.#subscriptionsByName.delete(name);
      this.#subscriptionsById.delete(held.id);
      if (this.#channels.has(held.channel.id))
        this.#session.sendJson({ op: 'unsubscribe', subscriptionIds: [held.id] });
    }
    if (!channel) return;
    const subscription = { id: this.#session.nextId(), channel };
    this.#subscriptionsByName.set(name, subscription);
    this.#subscriptionsById.set(subscription.id, subscription);
    const subscriptions = [{ id: subscription.id, channelId: channel.id }];
    this.#session.sendJson({ op: 'subscribe', subscriptions });
  }

  #change(items: unknown, apply: (item: unknown) => string[]): void {
    const names = new Set<string>();
    for (const item of listOf(items))
      this.#session.attempt(() => apply(item).forEach((name) => names.add(name)));
    for (const name of names) {
      this.#follow(name);
      this.#actions.update(name);
    }
    if (names.size > 0) this.changed.emit();
  }

  #receiveText(message: Fields): void {
    switch (message.op) {
      case 'serverInfo':
        this.#capabilities = listOf(message.capabilities);
        this.#encodings = listOf(message.supportedEncodings);
        return;
      case 'status':
        return this.#receiveStatus(message);
      case 'advertise':
        return this.#change(message.channels, (item) => this.#channels.add(readChannel(item)));
      case 'unadvertise':
        return this.#change(message.channelIds, (id) => this.#channels.remove(id));
      case 'advertiseServices':
        return this.#change(message.services, (item) => this.#services.add(readService(item)));
      case 'unadvertiseServices':
        return this.#change(message.serviceIds, (id) => this.#services.remove(id));
      case 'parameterValues':
        return this.#parameters.receive(message);
      case 'serviceCallFailure': {
        const failure = new NetworkError('failed', `The call failed: ${wordsOf(message.message)}`);
        if (typeof message.callId === 'number')
          this.#session.refuse(`call ${message.callId}`, failure);
        return;
      }
      default:
        if (typeof message.op !== 'string') throw malformed('JSON with no "op"');
    }
  }

  #receiveStatus({ level, message }: Fields): void {
    const mark = MARKS.pattern.exec(textOf(message))?.[0];
    if (mark) this.#session.answer(`mark ${mark}`, undefined);
    else if (textOf(message).includes(String(NO_CHANNEL))) {
      this.#answersProbes = true;
      this.#session.answer('probe', undefined);
    } else if (level !== 0)
      this.#session.warn(new NetworkError('failed', `The server says: ${wordsOf(message)}`));
  }

  #receiveFrame(frame: ServerFrame | undefined): void {
    if (frame?.op === 'response') this.#session.answer(`call ${frame.callId}`, frame);
    else if (frame?.op === 'asset') this.#session.answer(`asset ${frame.requestId}`, frame);
    else if (frame?.op === 'message') {
      const subscription = this.#subscriptionsById.get(frame.subscriptionId);
      if (subscription) this.#deliver(subscription, frame.payload);
    }
  }

  #deliver(subscription: Subscription, payload: Uint8Array): void {
    const { encoding, entry } = subscription.channel;
    try {
      // Bytes in any other encoding would pass for CDR.
      if (encoding !== 'cdr') entry.layout.codec();
      this.#listeners.emit(entry.name, toCdr(encoding, entry.layout, payload));
    } catch (cause) {
      if (!subscription.hasFailed) this.#session.warn(dropped(entry.name, cause));
      subscription.hasFailed = true;
    }
  }
}

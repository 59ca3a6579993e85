// Parameters over the Foxglove protocol, where ROS 2's are named `/node.parameter`.
import { NetworkError } from '../../network/errors.ts';
import { fromBase64, toBase64 } from '../base64.ts';
import { ROS_LIMITS } from '../limits.ts';
import { Listeners } from '../listeners.ts';
import { parameterValue } from '../parameter-value.ts';
import type { RosParameter } from '../ros-peer.ts';
import { type Session, withinMs } from '../session.ts';
import { type Fields, fieldsOf, isName, listOf, textOf } from '../untrusted.ts';

/** foxglove_bridge itself waits 5 s for a node that does not answer. */
const LISTING_MS = 15_000;
/** Meanwhile it handles nothing else of its client's. One that takes longer has lost the request. */
const SLOW_MS = { least: 100, most: 6000 };

function read(given: unknown): RosParameter[] {
  const { name: full, value, type } = fieldsOf(given);
  if (!isName(full)) return [];
  const [, node = '', name = full] = /^(\/[^.]*)\.(.+)$/s.exec(full) ?? [];
  if (type === 'byte_array') {
    const bytes = typeof value === 'string' ? fromBase64(value) : undefined;
    return bytes ? [{ node, name, value: bytes }] : [];
  }
  const held = parameterValue(value, type === 'float64' || type === 'float64_array');
  return held ? [{ node, name, ...held }] : [];
}

function fullName({ node, name }: RosParameter): string {
  return node === '' ? name : `${node}.${name}`;
}

function write(parameter: RosParameter): Fields {
  const { value, isReal } = parameter;
  const name = fullName(parameter);
  if (value instanceof Uint8Array) return { name, value: toBase64(value), type: 'byte_array' };
  if ([value].flat().some((item) => typeof item === 'number' && !Number.isFinite(item)))
    throw new NetworkError('failed', 'The Foxglove protocol carries only finite parameters.');
  if (!isReal) return { name, value };
  return { name, value, type: Array.isArray(value) ? 'float64_array' : 'float64' };
}

export class FoxgloveParameters {
  readonly #session: Session;
  readonly #can: (capability: string) => boolean;
  readonly #watchers: Listeners<RosParameter[]>;
  readonly #subscribed = new Set<string>();
  readonly #listings = new Set<{ sinceMs: number }>();

  constructor(session: Session, can: (capability: string) => boolean) {
    this.#session = session;
    this.#can = can;
    this.#watchers = new Listeners(session, () => this.#follow());
  }

  get isSlow(): boolean {
    const ages = Array.from(this.#listings, ({ sinceMs }) => performance.now() - sinceMs);
    return ages.some((ms) => ms > SLOW_MS.least && ms < SLOW_MS.most);
  }

  async get(signal: AbortSignal): Promise<RosParameter[]> {
    if (!this.#can('parameters')) return [];
    const listing = { sinceMs: performance.now() };
    this.#listings.add(listing);
    const all = await this.#ask({ op: 'getParameters', parameterNames: [] }, signal).finally(() =>
      this.#listings.delete(listing),
    );
    this.#subscribe(all);
    return all;
  }

  async set(parameters: RosParameter[], signal: AbortSignal): Promise<RosParameter[]> {
    if (!this.#can('parameters'))
      throw new NetworkError('unavailable', 'The server lacks the "parameters" capability.');
    if (parameters.length === 0) return [];
    const names = new Set(parameters.map(fullName));
    const now = await this.#ask({ op: 'setParameters', parameters: parameters.map(write) }, signal);
    return now.filter((parameter) => names.has(fullName(parameter)));
  }

  watch(listener: (changed: RosParameter[]) => void): () => void {
    return this.#watchers.add('', listener);
  }

  receive({ id, parameters }: Fields): void {
    const values = listOf(parameters).slice(0, ROS_LIMITS.parameters).flatMap(read);
    if (textOf(id) !== '') this.#session.answer(`parameters ${textOf(id)}`, values);
    else if (values.length > 0) this.#watchers.emit('', values);
  }

  #ask(message: Fields, signal: AbortSignal): Promise<RosParameter[]> {
    const id = String(this.#session.nextId());
    return this.#session.request(`parameters ${id}`, 'about its parameters', signal, () =>
      this.#session.sendJson({ ...message, id }),
    );
  }

  #follow(): void {
    if (!this.#can('parametersSubscribe')) return;
    if (this.#watchers.has('')) {
      withinMs(LISTING_MS, undefined, (signal) => this.get(signal)).catch((error: unknown) =>
        this.#session.warn(error),
      );
    } else if (this.#subscribed.size > 0) {
      const parameterNames = [...this.#subscribed];
      this.#subscribed.clear();
      this.#session.sendJson({ op: 'unsubscribeParameterUpdates', parameterNames });
    }
  }

  /** By name: the specification lets an empty list mean all of them, and servers take it for none. */
  #subscribe(parameters: RosParameter[]): void {
    if (!this.#watchers.has('') || !this.#can('parametersSubscribe')) return;
    const parameterNames = parameters
      .map(fullName)
      .filter((name) => !this.#subscribed.has(name))
      .slice(0, ROS_LIMITS.parameters - this.#subscribed.size);
    for (const name of parameterNames) this.#subscribed.add(name);
    if (parameterNames.length > 0)
      this.#session.sendJson({ op: 'subscribeParameterUpdates', parameterNames });
  }
}

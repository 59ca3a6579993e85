import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import type { Message } from '../messages/definition.ts';
import type { MessageRegistry } from '../messages/registry.ts';
import type { Connection } from './connection.ts';
import { layoutOf, type Call, type Callable } from './directory.ts';
import { NetworkError, toError } from './errors.ts';
import { NETWORK_LIMITS } from './limits.ts';
import { fullType } from './names.ts';
import type { NodeContext } from './node-context.ts';
import { checkMessageSize } from './publisher.ts';
import type { Task } from './scheduler.ts';
import type { TaskOptions } from './tasks.ts';

export interface ServiceCodecs {
  type: string;
  request: Codec;
  response: Codec;
}

export function serviceCodecs(registry: MessageRegistry, name: string): ServiceCodecs {
  const type = fullType(name, 'srv');
  const [request, response] = ['Request', 'Response'].map((side) =>
    registry.codec(`${type}_${side}`),
  );
  return { type, request, response };
}

export interface CallInfo {
  /** The id of the network that called. */
  caller: string;
  /** Aborted if the caller times out, gives up or goes away. */
  signal: AbortSignal;
  /** @internal That the call came by, if it is a peer's. */
  connection?: Connection;
}

export type ServiceHandler<Request = Message> = (
  request: Request,
  info: CallInfo,
) => object | void | PromiseLike<object | void>;

export interface ServiceOptions extends TaskOptions {
  /**
   * @internal The handler begins as its call arrives, and holds no lane while it waits.
   * Calls to all such services thus begin in the order in which they were made.
   */
  immediate?: boolean;
}

interface Job extends Call {
  resolve(response: Uint8Array): void;
  reject(error: Error): void;
}

const sourceOf = (call: Call): object | string => call.connection ?? call.caller;

export class Service {
  readonly name: string;
  readonly #node: NodeContext;
  readonly #codecs: ServiceCodecs;
  readonly #entry: Callable;
  readonly #task: Task<Job>;
  readonly #jobs = new Set<Job>();
  /** How many jobs each caller has, so that one that floods shuts out no other. */
  readonly #pending = new Map<object | string, number>();
  readonly #release: () => void;

  /** @internal */
  constructor(
    node: NodeContext,
    name: string,
    codecs: ServiceCodecs,
    handler: ServiceHandler,
    { group, immediate = false }: ServiceOptions,
  ) {
    this.name = name;
    this.#node = node;
    this.#codecs = codecs;
    this.#entry = {
      endpoint: node.describe('service', name, codecs.type),
      request: layoutOf(codecs.request),
      response: layoutOf(codecs.response),
      immediate,
      call: (call) => this.#accept(call, immediate),
    };
    this.#task = node.createTask('service', name, group, Infinity, (job: Job) => {
      const answered = this.#answer(job, handler);
      return immediate ? undefined : answered;
    });
    this.#release = node.own(this);
    try {
      node.network.directory.add(this.#entry);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Calls that have no answer yet are rejected. */
  close(): void {
    const closed = new NetworkError('unavailable', `The service ${quote(this.name)} has closed.`);
    for (const job of this.#jobs) job.reject(closed);
    this.#jobs.clear();
    this.#task.close();
    this.#node.network.directory.remove(this.#entry);
    this.#release();
  }

  #accept(call: Call, immediate: boolean): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const pending = this.#pending.get(sourceOf(call)) ?? 0;
      if (pending >= NETWORK_LIMITS.calls)
        throw new NetworkError('failed', `Too many calls are waiting for ${quote(this.name)}.`);
      const job = { ...call, resolve, reject };
      this.#jobs.add(job);
      this.#pending.set(sourceOf(call), pending + 1);
      this.#task.post(job, immediate);
    });
  }

  async #answer(job: Job, handler: ServiceHandler): Promise<void> {
    const { caller, signal } = job;
    const info: CallInfo = { caller, signal };
    // Hidden from a handler that logs or compares what it is told.
    Object.defineProperty(info, 'connection', { value: job.connection });
    const source = sourceOf(job);
    const name = quote(this.name);
    try {
      // Its caller has given up, or will have: to act now would be to obey an old command.
      if (signal.aborted || performance.now() > job.expiresMs)
        return job.reject(new NetworkError('timeout', `The call to ${name} came too late to run.`));
      const response = await handler(this.#codecs.request.decode(job.request), info);
      job.resolve(checkMessageSize(this.#codecs.response.encode(response ?? {})));
    } catch (cause) {
      job.reject(
        new NetworkError('failed', `${name} failed: ${toError(cause).message}`, { cause }),
      );
    } finally {
      this.#jobs.delete(job);
      const pending = this.#pending.get(source)! - 1;
      if (pending > 0) this.#pending.set(source, pending);
      else this.#pending.delete(source);
    }
  }
}

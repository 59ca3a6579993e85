import { quote } from '../formats/problem.ts';
import { DEFAULT_TIMEOUT_MS } from '../network/client.ts';
import type { Callable, Layout } from '../network/directory.ts';
import { toError } from '../network/errors.ts';
import { encodeServerFrame } from '../ros/foxglove/frames.ts';
import { Catalog } from './catalog.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { fromCdr, schemaText, toCdr } from './payload.ts';

/** Obeyed however late they come, and however many calls are waiting. */
const STOPS = ['stop', 'control/stop'];
/** The protocol gives a call no timeout. */
const ANSWER_MS = 60_000;

interface ServiceCall {
  serviceId: number;
  callId: number;
  encoding: string;
  payload: Uint8Array;
}

/** The services that one client is offered, and its calls. */
export class Services {
  readonly #socket: ClientSocket;
  readonly #caller: string;
  readonly #catalog = new Catalog<Callable>();
  #pending = 0;

  constructor(socket: ClientSocket, caller: string) {
    this.#socket = socket;
    this.#caller = caller;
  }

  offer(services: Iterable<Callable>): void {
    const { added, removed } = this.#catalog.update(services);
    if (removed.length > 0) this.#socket.tell('unadvertiseServices', { serviceIds: removed });
    if (added.length === 0) return;
    this.#socket.tell('advertiseServices', {
      services: added.map(([id, { endpoint, request, response }]) => ({
        id,
        name: `/${endpoint.name}`,
        type: endpoint.type,
        request: describe(`${endpoint.type}_Request`, request),
        response: describe(`${endpoint.type}_Response`, response),
      })),
    });
  }

  async call(call: ServiceCall, sentMs: number): Promise<void> {
    const { serviceId, callId, encoding } = call;
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(), ANSWER_MS);
    this.#pending++;
    this.#socket.writes = true;
    try {
      const payload = await this.#answer(call, sentMs, abort.signal);
      this.#socket.mark();
      this.#socket.send(
        encodeServerFrame({ op: 'response', serviceId, callId, encoding, payload }),
      );
    } catch (error) {
      const { message } = toError(error);
      this.#socket.tell('serviceCallFailure', { serviceId, callId, message });
      // Lichtblick ignores that message.
      this.#socket.complain(message);
    } finally {
      this.#pending--;
      clearTimeout(timer);
    }
  }

  async #answer(
    { serviceId, encoding, payload }: ServiceCall,
    sentMs: number,
    signal: AbortSignal,
  ): Promise<Uint8Array> {
    const service = this.#catalog.get(serviceId);
    if (!service) throw new RangeError(`There is no service ${serviceId}.`);
    const { name } = service.endpoint;
    const isStop = STOPS.includes(name);
    if (this.#pending > GATEWAY_LIMITS.requests && !isStop)
      throw new Error(`${quote(name)} was not called: too many calls are waiting.`);
    const response = await service.call({
      request: toCdr(service.request.codec(), encoding, payload),
      expiresMs: (isStop ? performance.now() : sentMs) + DEFAULT_TIMEOUT_MS,
      signal,
      caller: this.#caller,
    });
    return fromCdr(() => service.response.codec(), encoding, response);
  }
}

function describe(schemaName: string, layout: Layout): object {
  return { encoding: 'cdr', schemaName, schemaEncoding: 'ros2msg', schema: schemaText(layout) };
}

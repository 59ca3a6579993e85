// A guarded network and its peers, on a fake clock and on links that a test can delay and cut.
import { onTestFinished, vi } from 'vitest';
import { MessageRegistry } from '../worker/messages/registry.ts';
import { webHost } from '../worker/network/host.ts';
import { lost, type Access, type Link, type LinkListener } from '../worker/network/link.ts';
import { Network } from '../worker/network/network.ts';
import { ParameterContainer } from '../worker/parameters/container.ts';
import { ControlClient } from '../worker/safety/control-client.ts';

export const pass = (ms: number): Promise<unknown> => vi.advanceTimersByTimeAsync(ms);

export function fakeClock(): void {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'],
  });
  onTestFinished(() => void vi.useRealTimers());
}

/** Lets time pass until it settles. */
export async function settled<T>(promise: Promise<T>): Promise<T> {
  let done = false;
  const end = (): boolean => (done = true);
  promise.then(end, end);
  // oxlint-disable-next-line no-unmodified-loop-condition
  while (!done) await pass(1);
  return promise;
}

/** One way of a link. While it is stalled, what is sent piles up in order. */
export class Way {
  listener?: LinkListener;
  bytesPerMs = Infinity;
  delayMs = 1;
  #stalled = false;
  #freeMs = 0;
  readonly #arrived: (Uint8Array | undefined)[] = [];

  /** With no bytes, it closes. */
  send(bytes?: Uint8Array): void {
    const nowMs = performance.now();
    const copy = bytes?.slice();
    this.#freeMs = Math.max(this.#freeMs, nowMs) + (bytes?.length ?? 0) / this.bytesPerMs;
    setTimeout(
      () => {
        this.#arrived.push(copy);
        this.#hand();
      },
      Math.ceil(this.#freeMs - nowMs) + this.delayMs,
    );
  }

  stall(stalled = true): void {
    this.#stalled = stalled;
    this.#hand();
  }

  #hand(): void {
    while (!this.#stalled && this.#arrived.length > 0) {
      const bytes = this.#arrived.shift();
      if (bytes) this.listener?.receive(bytes);
      else this.listener?.closed(lost());
    }
  }
}

export function linkOf(out: Way, back: Way, access?: Access): Link {
  return {
    address: 'test',
    access,
    open: (listener) => (back.listener = listener),
    send: (bytes) => out.send(bytes),
    backlog: () => 0,
    close: () => out.send(),
  };
}

export const driver = (device: string): Access => ({ role: 'drive', device });
export const watcher = (device: string): Access => ({ role: 'watch', device });

/** One for all, so that each type is parsed and compiled once. */
const registry = new MessageRegistry();

/** Call `fakeClock` first. */
export async function fakeServer() {
  const errors: Error[] = [];
  const networks: Network[] = [];
  const make = (id: string, host: typeof webHost, relay = false): Network => {
    const parameters = new ParameterContainer();
    networks.push(
      new Network({ id, host, relay, parameters, registry, onError: (e) => errors.push(e) }),
    );
    return networks.at(-1)!;
  };
  let admit!: (link: Link) => void;
  const listen: typeof webHost.listen = async (_, accept) => {
    admit = accept;
    return { type: 'websocket', address: 'test', host: '', port: 0, close() {} };
  };
  const server = make('robot', { ...webHost, listen }, true);
  await server.launchServer();
  const close = (): void => networks.forEach((one) => one.close());
  onTestFinished(close);

  /** With no `access` it is a local program. `id` is what it claims to be. */
  async function join(access?: Access, id?: string) {
    const ways = { up: new Way(), down: new Way() };
    const dial = async (): Promise<Link> => {
      Object.assign(ways, { up: new Way(), down: new Way() });
      admit(linkOf(ways.down, ways.up, access));
      return linkOf(ways.up, ways.down);
    };
    const network = make('peer', { ...webHost, dial });
    const node = network.createNode('peer');
    if (id) Object.assign(node.context.network, { id });
    const connection = await settled(network.connect('robot.test'));
    const control = new ControlClient(node, connection);
    await pass(5);
    const begin = (service: string, request = {}) =>
      node.createClient(service, undefined, { connection }).call(request);
    return {
      network,
      node,
      connection,
      control,
      ways,
      begin,
      call: (service: string, request = {}) => settled(begin(service, request)),
      ask: (operation: Parameters<ControlClient['request']>[0]) =>
        settled(control.request(operation)),
      cut: () => [ways.up, ways.down].forEach((way) => way.send()),
    };
  }
  return {
    server: Object.assign(server, { errors, node: server.createNode('test') }),
    errors,
    join,
    close,
  };
}

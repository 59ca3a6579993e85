// Networks for tests, joined in each of the ways that users join them.
import { onTestFinished, vi } from 'vitest';
import { nodeHost } from '../cli/host/node-host.ts';
import { Network, ParameterContainer, type NetworkOptions } from '../worker/index.ts';

export const CARRIERS = ['port', 'tcp', 'websocket'] as const;

/** It closes with the test, and keeps what it would have logged in `errors`. */
export function network(id = 'test', options: NetworkOptions = {}) {
  const errors: Error[] = [];
  const made = new Network({
    id,
    host: nodeHost,
    parameters: new ParameterContainer(),
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(() => made.close());
  return Object.assign(made, { errors, node: made.createNode(id) });
}

export async function join(
  client: Network,
  server: Network,
  carrier: (typeof CARRIERS)[number] = 'port',
  options = {},
) {
  if (carrier !== 'port') {
    const { address } = await server.launchServer({ type: carrier, port: 0 });
    return client.connect(address, options);
  }
  const { port1, port2 } = new MessageChannel();
  return (await Promise.all([client.connect(port1, options), server.accept(port2, options)]))[0];
}

export const eventually = <T>(check: () => T): Promise<T> =>
  vi.waitFor(check, { timeout: 30_000, interval: 5 });

export const sleep = (ms: number): Promise<void> => new Promise((done) => setTimeout(done, ms));

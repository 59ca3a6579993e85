// Servers in the test's own process, and plain HTTP clients for them.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { request as http, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as https, type RequestOptions } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { SecureState } from '../../testing/secure.ts';
import { FoxgloveGateway } from '../../worker/gateway/gateway.ts';
import type { Verdict } from '../../worker/network/admission.ts';
import type { Server } from '../../worker/network/host.ts';
import { Network, type NetworkOptions } from '../../worker/network/network.ts';
import { parseArguments, type Command } from '../command.ts';
import { nodeHost } from '../host/node-host.ts';
import { LISTENING_OPTIONS, serve, WEBRTC_OPTIONS } from '../listening.ts';
import { Terminal } from '../terminal.ts';

export function secureState(): SecureState {
  const state = new SecureState();
  onTestFinished(() => state.close());
  return state;
}

export function client(options?: NetworkOptions): Network {
  const network = new Network({ host: nodeHost, timeoutMs: 60_000, ...options });
  onTestFinished(() => network.close());
  return network;
}

/** What `serve` makes of these options. Whatever `--host` it is given, it binds only loopback. */
export async function served(args: string[] = [], options?: NetworkOptions) {
  const state = secureState();
  const listen: typeof nodeHost.listen = (given, ...rest) =>
    nodeHost.listen(given.host === '0.0.0.0' ? { ...given, host: '127.0.0.1' } : given, ...rest);
  const network = client({ ...options, host: { ...nodeHost, listen } });
  const launches = vi.spyOn(network, 'launchServer');
  let stderr = '';
  const stream = { write: (text: string) => (stderr += text) };
  const command = { options: [...LISTENING_OPTIONS, ...WEBRTC_OPTIONS] } as unknown as Command;
  const parsed = parseArguments(command, ['--port', '0', ...state.args, ...args]);
  await serve(network, parsed, new Terminal(stream, stream), {
    tcp: true,
    gateway: new FoxgloveGateway(network),
  });
  const [web, tcp] = launches.mock.settledResults.map(({ value }) => (value as Server).address);
  return { state, network, web, tcp, stderr: () => stderr };
}

export async function request(
  url: string,
  options: RequestOptions = {},
  body?: string,
): Promise<{ status?: number; headers: IncomingHttpHeaders; body: string; sha256: string }> {
  const sent = (url.startsWith('https') ? https : http)(url, { agent: false, ...options });
  const [response] = (await once(sent.end(body), 'response')) as [IncomingMessage];
  const bytes = await buffer(response);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  return { status: response.statusCode, headers: response.headers, body: String(bytes), sha256 };
}

export async function ask(
  origin: string,
  route: string,
  question: object,
  options?: RequestOptions,
): Promise<Verdict> {
  const post = { method: 'POST', ...options };
  const { body } = await request(origin + route, post, JSON.stringify(question));
  return JSON.parse(body) as Verdict;
}

/** The status of a WebSocket's handshake. */
export async function upgrade(
  address: string,
  protocols: string[],
  options: object,
): Promise<number | undefined> {
  const socket = new WebSocket(address, protocols, options).on('error', () => {});
  onTestFinished(() => socket.terminate());
  return new Promise((resolve) => {
    const hear = ({ statusCode }: IncomingMessage): void => resolve(statusCode);
    socket.on('upgrade', hear).on('unexpected-response', (_, response) => hear(response));
  });
}

// How commands serve a network, and the options that they share.
import { quote } from '../worker/formats/problem.ts';
import { WEBSOCKET_PORT } from '../worker/network/address.ts';
import type { Gateway, ListenOptions, Server } from '../worker/network/host.ts';
import type { Network } from '../worker/network/network.ts';
import { UsageError, type Arguments, type Option } from './command.ts';
import { LOOPBACK } from './host/servers.ts';
import type { Terminal } from './terminal.ts';

export const HOST_OPTION: Option = {
  name: 'host',
  value: 'ADDRESS',
  help: `By default ${LOOPBACK}; 0.0.0.0 lets other machines in`,
};

/** Of every command that calls `serve`. */
export const LISTENING_OPTIONS: Option[] = [
  { name: 'port', value: 'PORT', help: `For WebSocket; ${WEBSOCKET_PORT} by default, 0 for any` },
  HOST_OPTION,
  {
    name: 'allow-origin',
    value: 'ORIGIN',
    help: 'Admit a studio that is served from here; may be repeated',
  },
];

/** Of those that also offer WebRTC. */
export const WEBRTC_OPTIONS: Option[] = [
  { name: 'no-webrtc', help: 'Keep every link to its WebSocket, and open no UDP port for it' },
];

export interface Extras {
  gateway?: Gateway;
  /** Whether to listen for TCP as well, on any free port. */
  tcp?: boolean;
  /** False for a command without `WEBRTC_OPTIONS`. */
  webRtc?: boolean;
}

/** Listens as the options say, until the network closes. The caller prints the server's address. */
export async function serve(
  network: Network,
  args: Arguments,
  _terminal: Terminal,
  { gateway, tcp = false, webRtc = !args.options.has('no-webrtc') }: Extras = {},
): Promise<Server> {
  const listening = readListening(args);
  const server = await network.launchServer({ ...listening, webRtc, gateway });
  if (tcp) await network.launchServer({ type: 'tcp', host: listening.host });
  return server;
}

/** Call it before slow work too, so that a mistake is refused at once. */
export function readListening({ options }: Arguments): ListenOptions {
  return {
    type: 'websocket',
    host: options.get('host')?.at(-1),
    port: parsePort(options.get('port')?.at(-1) ?? `${WEBSOCKET_PORT}`),
    allowedOrigins: options.get('allow-origin'),
  };
}

export function parsePort(text: string, option = '--port'): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`${option} ${quote(text)} is not a whole number from 0 to 65535.`);
}

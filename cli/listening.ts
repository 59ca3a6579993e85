// The options of commands that serve.
import { quote } from '../worker/formats/problem.ts';
import { WEBSOCKET_PORT } from '../worker/network/address.ts';
import type { ListenOptions } from '../worker/network/host.ts';
import { UsageError, type Arguments, type Option } from './command.ts';
import { LOOPBACK } from './host/servers.ts';

export const HOST_OPTION: Option = {
  name: 'host',
  value: 'ADDRESS',
  help: `By default ${LOOPBACK}; 0.0.0.0 lets other machines in`,
};

export const WEBSOCKET_OPTIONS: Option[] = [
  { name: 'port', value: 'PORT', help: `For WebSocket; ${WEBSOCKET_PORT} by default, 0 for any` },
  HOST_OPTION,
  {
    name: 'allow-origin',
    value: 'ORIGIN',
    help: 'Admit a studio that is served from here; may be repeated',
  },
];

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

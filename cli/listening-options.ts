// The options of commands that serve.
import { quote } from '../worker/formats/problem.ts';
import { WEBSOCKET_PORT } from '../worker/network/address.ts';
import { UsageError, type Arguments, type Option } from './command.ts';
import { asUrlHost, isWildcard, LOOPBACK, withoutBrackets } from './security/addresses.ts';
import { parseOrigin } from './security/callers.ts';

export const HOST_OPTIONS: Option[] = [
  {
    name: 'host',
    value: 'ADDRESS',
    help: `By default ${LOOPBACK}; 0.0.0.0 lets other machines in`,
  },
  {
    name: 'public-host',
    value: 'HOST',
    help: 'Another address or name by which this machine is reached; may be repeated',
  },
];

export const STATE_OPTION: Option = {
  name: 'state-dir',
  value: 'DIR',
  help: 'For keys and pairings; $SULTANA_STATE_DIR or ~/.local/state/sultana by default',
};

/** Of every command that calls `serve`. */
export const LISTENING_OPTIONS: Option[] = [
  { name: 'port', value: 'PORT', help: `For WebSocket; ${WEBSOCKET_PORT} by default, 0 for any` },
  ...HOST_OPTIONS,
  {
    name: 'allow-origin',
    value: 'ORIGIN',
    help: 'Admit a studio that is served from here; may be repeated',
  },
  { name: 'secure', help: 'Ask TLS and pairing of this machine too, not only of others' },
  { name: 'insecure', help: 'No TLS and no pairing: whoever reaches the port may drive' },
  {
    name: 'cert',
    value: 'FILE',
    help: "A PEM certificate and its chain, in place of the local CA's",
  },
  { name: 'key', value: 'FILE', help: 'The private key of --cert' },
  STATE_OPTION,
];

/** Of those that also offer WebRTC. */
export const WEBRTC_OPTIONS: Option[] = [
  { name: 'no-webrtc', help: 'Keep every link to its WebSocket, and open no UDP port for it' },
  { name: 'udp-ports', value: 'FIRST-LAST', help: 'For WebRTC, one to a link; any by default' },
];

export interface Listening {
  host: string;
  port: number;
  allowedOrigins: string[];
  publicHosts: string[];
  /** By default, the host decides. */
  mode?: 'secure' | 'insecure';
  files?: { cert: string; key: string };
  stateFolder?: string;
  udpPorts?: [number, number];
}

/** Call it before slow work too, so that a mistake is refused at once. */
export function readListening(args: Arguments): Listening {
  const { options } = args;
  const last = (name: string): string | undefined => options.get(name)?.at(-1);
  const [cert, key, udpPorts] = ['cert', 'key', 'udp-ports'].map(last);
  const contrary = ['secure', 'cert', 'key'].find((name) => options.has(name));
  if (options.has('insecure') && contrary)
    throw new UsageError(`--insecure does not go with --${contrary}.`);
  if (!cert !== !key) throw new UsageError(cert ? '--cert needs --key.' : '--key needs --cert.');
  return {
    host: last('host') ?? LOOPBACK,
    port: parsePort(last('port') ?? `${WEBSOCKET_PORT}`),
    allowedOrigins: options.get('allow-origin')?.map(parseOrigin) ?? [],
    publicHosts: readPublicHosts(args),
    mode: (['secure', 'insecure'] as const).find((name) => options.has(name)),
    files: cert && key ? { cert, key } : undefined,
    stateFolder: last('state-dir'),
    udpPorts: udpPorts === undefined ? undefined : parsePortRange(udpPorts),
  };
}

/** As URLs have them. */
export function readPublicHosts({ options }: Arguments): string[] {
  return (options.get('public-host') ?? []).map((text) => {
    const host = asUrlHost(withoutBrackets(text)).replace(/\.$/, '');
    const isBare = /^([\p{L}\d-]+(\.[\p{L}\d-]+)*|\[[\da-f:]+\])$/u.test(host) && host.length < 254;
    if (isBare && URL.canParse(`http://${host}`) && !isWildcard(withoutBrackets(host)))
      return new URL(`http://${host}`).hostname;
    throw new UsageError(
      `--public-host ${quote(text)} is not an address or a name. Give it with no scheme or port.`,
    );
  });
}

export function parsePort(text: string, option = '--port'): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`${option} ${quote(text)} is not a whole number from 0 to 65535.`);
}

function parsePortRange(text: string): [number, number] {
  const [first, last = first] = /^\d+(-\d+)?$/.test(text) ? text.split('-').map(Number) : [0];
  if (first >= 1024 && first <= last && last <= 65535) return [first, last];
  throw new UsageError(
    `--udp-ports ${quote(text)} is not a range from 1024 to 65535, such as 50000-50031.`,
  );
}

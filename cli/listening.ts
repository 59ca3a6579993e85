// How commands serve a network.
import { lookup } from 'node:dns/promises';
import type { Gateway, Server } from '../worker/network/host.ts';
import type { Network } from '../worker/network/network.ts';
import type { Arguments } from './command.ts';
import { cannotListen, type ServerOptions } from './host/servers.ts';
import { builtSite } from './installation.ts';
import { readListening, type Listening } from './listening-options.ts';
import { isLoopback } from './security/addresses.ts';
import { Gatekeeper } from './security/gatekeeper.ts';
import type { Terminal } from './terminal.ts';

export { LISTENING_OPTIONS, readListening, WEBRTC_OPTIONS } from './listening-options.ts';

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
  terminal: Terminal,
  { gateway, tcp = false, webRtc = !args.options.has('no-webrtc') }: Extras = {},
): Promise<Server> {
  const listening = readListening(args);
  const { port, allowedOrigins, publicHosts, mode, files, udpPorts } = listening;
  // A name is resolved once, so that the address which is judged is the one that is bound.
  const { address: host } = await lookup(listening.host).catch((cause: unknown) => {
    throw cannotListen(listening.host, port, cause);
  });
  const isOpen = !isLoopback(host);
  const asksEveryone = mode === 'secure' || (files !== undefined && !isOpen);
  const isSecure = asksEveryone || (isOpen && mode !== 'insecure');
  const settings = { ...listening, bound: host, trustsLocal: !asksEveryone };
  const security = isSecure
    ? await (await import('./security/set-up.ts')).setUpSecurity(settings, terminal)
    : undefined;

  const gatekeeper = new Gatekeeper({
    allowedOrigins,
    publicHosts: [...publicHosts, listening.host.toLowerCase()],
    security,
  });
  const site = builtSite();
  const shared: ServerOptions = { host, gatekeeper, publicHosts, udpPorts, webRtc, gateway, site };
  const server = await network.launchServer({ ...shared, type: 'websocket', port });
  const plain = tcp ? await network.launchServer({ ...shared, type: 'tcp' }) : undefined;
  security?.announce(server.port);
  if (!security) warnOfStrangers(listening, isOpen, terminal);
  else if (plain) terminal.report(`Programs can also dial tls:// on port ${plain.port}.`);
  return server;
}

function warnOfStrangers({ publicHosts }: Listening, isOpen: boolean, terminal: Terminal): void {
  if (isOpen)
    terminal.report(
      'WARNING: --insecure turns off TLS and pairing. ANYONE WHO CAN REACH THIS MACHINE CAN WATCH AND DRIVE.',
    );
  else if (publicHosts.length > 0)
    terminal.report(
      'warning: whoever comes through a proxy or tunnel looks local, and may drive. --secure makes them pair.',
    );
}

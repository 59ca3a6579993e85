// TLS and pairing for a command that serves. It is loaded only when they are on.
import type { Terminal } from '../terminal.ts';
import { addressesOf, isLoopback, isWildcard, localNames, LOOPBACK } from './addresses.ts';
import type { Security } from './gatekeeper.ts';
import { Identity } from './identity.ts';
import { invite, type Whereabouts } from './invitation.ts';
import { LocalAuthority } from './local-authority.ts';
import { ownCertificate } from './own-certificate.ts';
import { Pairings } from './pairings.ts';
import { FILES, StateFolder } from './state-folder.ts';

export interface SecuritySettings {
  /** The IP address that the servers listen on. */
  bound: string;
  publicHosts: readonly string[];
  trustsLocal: boolean;
  stateFolder?: string;
  files?: { cert: string; key: string };
}

export async function setUpSecurity(
  { bound, publicHosts, trustsLocal, stateFolder, files }: SecuritySettings,
  terminal: Terminal,
): Promise<Security & { announce(port: number): void }> {
  const warn = (message: string): void => terminal.report(`warning: ${message}`);
  const state = new StateFolder(stateFolder);
  const reached = (): string[] => [
    ...publicHosts,
    ...addressesOf(bound),
    ...(isLoopback(bound) ? [] : localNames()),
  ];
  const hosts = (): string[] => [...reached(), 'localhost', LOOPBACK, '[::1]'];
  const source = files
    ? ownCertificate(files, warn)
    : await LocalAuthority.open(state, hosts, warn);
  const identity = await Identity.from(source, warn);
  const pairings = new Pairings(state);

  function announce(port: number): void {
    const candidates = [
      ...reached(),
      ...identity.names(),
      ...(isWildcard(bound) ? [LOOPBACK] : []),
    ];
    const covered = [...new Set(candidates)].filter((host) => identity.covers(host));
    for (const host of publicHosts)
      if (!identity.covers(host)) warn(`The certificate is not for ${host}.`);
    const [origin, ...others] = (covered.length > 0 ? covered : candidates).map(
      (host) => `https://${host}:${port}`,
    );
    const whereabouts: Whereabouts = { origin, authority: identity.authority };
    state.write(FILES.server, whereabouts);
    invite(terminal, whereabouts, pairings.makeCode('drive'), 'drive');
    const far = others.filter((other) => !isLoopback(new URL(other).hostname));
    if (far.length > 0) terminal.report(`It is also at ${far.join(', ')}`);
  }

  return {
    identity,
    pairings,
    trustsLocal,
    announce,
    onPaired: ({ name, role }) => terminal.report(`Paired with "${name}", which may ${role}.`),
  };
}

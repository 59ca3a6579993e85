// A robot's own CA, which devices trust once, and the leaf that it renews under that.
import { createPrivateKey, randomBytes, X509Certificate } from 'node:crypto';
import { statSync } from 'node:fs';
import { isIP } from 'node:net';
import { fileURLToPath } from 'node:url';
import { localNames, withoutBrackets } from './addresses.ts';
import { makeAuthority, makeKey, makeLeaf, type KeyPair } from './certificates.ts';
import { covers, namesIn, type IdentitySource, type Pems } from './identity.ts';
import { FILES, type StateFolder } from './state-folder.ts';

const DAY_MS = 86_400_000;
/** A leaf made by a clock that is a year out still works. Apple takes 825 days at most. */
const LEAF_DAYS = { before: 365, after: 400, renewal: 90 };
/** A clock that says less has never been set. */
const EARLIEST_MS = Date.parse('2026-01-01');
const DOMAINS = ['local', 'localhost'];

interface Authority extends KeyPair {
  subject: string;
  /** With spaces between. */
  domains: string;
}

export class LocalAuthority implements IdentitySource {
  readonly #state: StateFolder;
  readonly #authority: Authority;
  readonly #hosts: () => string[];
  #leaf?: KeyPair;

  private constructor(state: StateFolder, authority: Authority, hosts: () => string[]) {
    this.#state = state;
    this.#authority = authority;
    this.#hosts = hosts;
    try {
      const saved = state.read<KeyPair>(FILES.leaf, ['key', 'certificate']);
      const issuer = new X509Certificate(authority.certificate);
      if (saved && certificateOf(saved).verify(issuer.publicKey)) this.#leaf = saved;
      if (saved) state.protect(FILES.leaf);
    } catch {
      // Nobody trusts a leaf for its own sake, so a damaged one is simply replaced.
    }
  }

  /** `hosts` are the names and addresses that the leaf must have at the moment. */
  static async open(
    state: StateFolder,
    hosts: () => string[],
    warn: (message: string) => void,
  ): Promise<LocalAuthority> {
    const names = hosts().filter((host) => !isIP(withoutBrackets(host)));
    if (!readAuthority(state)) {
      const machine = localNames().at(0)?.slice(0, 40) ?? 'robot';
      const subject = `Sultana ${machine} ${randomBytes(2).toString('hex')}`;
      const domains = [...DOMAINS, ...outside(DOMAINS, names)];
      state.create(FILES.authority, await signed(makeKey(), subject, domains));
    }
    let authority = readAuthority(state)!;
    const known = authority.domains.split(' ');
    const added = outside(known, names);
    if (added.length > 0) {
      authority = await signed(authority.key, authority.subject, [...known, ...added]);
      state.write(FILES.authority, authority);
      warn(
        `The CA could not vouch for ${added.join(', ')}, and has a new certificate that can. Each device must trust that in place of the old one. Pairings are kept.`,
      );
    }
    state.protect(FILES.authority);
    state.writeText(FILES.authorityCertificate, authority.certificate);
    return new LocalAuthority(state, authority, hosts);
  }

  get authority(): string {
    return this.#authority.certificate;
  }

  async current(): Promise<Pems> {
    const hosts = [...new Set(this.#hosts())];
    // A clock that is unset is no reason to renew, and the day of installation is the best guess.
    const isSet = Date.now() >= EARLIEST_MS;
    if (!this.#leaf || !serves(this.#leaf, hosts, isSet)) {
      const nowMs = isSet ? Date.now() : Math.max(EARLIEST_MS, installedMs());
      this.#leaf = await makeLeaf(this.#authority, hosts, {
        notBefore: new Date(nowMs - LEAF_DAYS.before * DAY_MS),
        notAfter: new Date(nowMs + LEAF_DAYS.after * DAY_MS),
      });
      this.#state.write(FILES.leaf, this.#leaf);
    }
    return { key: this.#leaf.key, cert: this.#leaf.certificate + this.authority };
  }
}

function installedMs(): number {
  return statSync(fileURLToPath(import.meta.url)).mtimeMs;
}

/** A name that is no longer wanted must go, since a device's older copy of the CA may forbid it. */
function serves(leaf: KeyPair, hosts: string[], isSet: boolean): boolean {
  const certificate = new X509Certificate(leaf.certificate);
  const isTimely =
    Date.parse(certificate.validFrom) <= Date.now() &&
    Date.parse(certificate.validTo) - Date.now() > LEAF_DAYS.renewal * DAY_MS;
  return (
    hosts.every((host) => covers(certificate, host)) &&
    namesIn(certificate).every((name) => hosts.includes(name)) &&
    (isTimely || !isSet)
  );
}

function outside(domains: readonly string[], names: readonly string[]): string[] {
  const isWithin = (name: string): boolean =>
    domains.some((domain) => name === domain || name.endsWith(`.${domain}`));
  return [...new Set(names.filter((name) => !isWithin(name)))];
}

async function signed(key: string, subject: string, domains: string[]): Promise<Authority> {
  const certificate = await makeAuthority(key, subject, domains);
  return { key, certificate, subject, domains: domains.join(' ') };
}

function certificateOf({ key, certificate }: KeyPair): X509Certificate {
  const parsed = new X509Certificate(certificate);
  if (parsed.checkPrivateKey(createPrivateKey(key))) return parsed;
  throw new Error('The key is not that of the certificate.');
}

function readAuthority(state: StateFolder): Authority | undefined {
  const texts = ['key', 'certificate', 'subject', 'domains'] as const;
  const saved = state.read<Authority>(FILES.authority, [...texts]);
  try {
    if (saved) certificateOf(saved);
    return saved;
  } catch (cause) {
    const path = state.pathOf(FILES.authority);
    throw new Error(`${path} is damaged. Restore it, or delete it to start afresh.`, { cause });
  }
}

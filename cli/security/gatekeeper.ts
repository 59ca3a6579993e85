// Who is let in. One gatekeeper stands before all of a command's servers, so every protocol has the same rules.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { ADMISSION_VERSION, type Refusal, type Verdict } from '../../worker/network/admission.ts';
import type { Access } from '../../worker/network/link.ts';
import { senderOf } from './addresses.ts';
import {
  hostOf,
  isFromAllowedPage,
  isFromOwnPage,
  isLocal,
  isOverTls,
  namesThisMachine,
  parseOrigin,
} from './callers.ts';
import { Guesses } from './guesses.ts';
import type { Identity } from './identity.ts';
import { SECURITY_LIMITS } from './limits.ts';
import type { Device, Pairings } from './pairings.ts';

export interface Security {
  identity: Identity;
  pairings: Pairings;
  /** Whether a program on this machine needs neither TLS nor a token. */
  trustsLocal: boolean;
  onPaired?(device: Device): void;
}

export interface GatekeeperOptions {
  allowedOrigins?: readonly string[];
  /** What the server answers to besides this machine's own names. Without it, Host is not checked. */
  publicHosts?: readonly string[];
  /** Without it, whoever can reach the server may drive. */
  security?: Security;
}

export class Gatekeeper {
  readonly security?: Security;
  readonly publicHosts?: readonly string[];
  readonly #origins: string[];
  /** Apart, so that a program which retries a revoked token keeps nobody from pairing. */
  readonly #wrong = { codes: new Guesses(), tokens: new Guesses() };
  /** Each paired link's socket, and its device's id. */
  readonly #links = new Map<Socket, string>();
  #stopFollowing?: () => void;

  constructor({ allowedOrigins = [], publicHosts, security }: GatekeeperOptions) {
    this.#origins = allowedOrigins.map(parseOrigin);
    this.publicHosts = publicHosts;
    this.security = security;
  }

  /** The checks of Origin and Host, for any HTTP request. */
  screen(request: IncomingMessage): 'origin' | 'host' | undefined {
    const host = hostOf(request);
    const isKnown =
      this.publicHosts !== undefined &&
      (namesThisMachine(request) ||
        this.publicHosts.includes(host) ||
        this.security?.identity.covers(host));
    if (isFromAllowedPage(request, this.#origins))
      return isKnown || !this.publicHosts ? undefined : 'host';
    return isKnown && isFromOwnPage(request) ? undefined : 'origin';
  }

  /** Whether this peer should have come by TLS, and did not. */
  isExposed(socket: Socket, request?: IncomingMessage): boolean {
    return !isOverTls(socket) && !this.#trusts(socket, request);
  }

  /** What `admit` would say, for a page that wants to know why it failed. */
  ask(request: IncomingMessage, token?: string): Verdict {
    const found = this.#identify(request.socket, token, request);
    if (typeof found === 'string') return { sultana: ADMISSION_VERSION, refusal: found };
    return { sultana: ADMISSION_VERSION, ...accessOf(found) };
  }

  /** The socket is destroyed if its device is revoked, which ends whatever runs over or beside it. */
  admit(socket: Socket, token?: string, request?: IncomingMessage): Access | Refusal {
    const found = this.#identify(socket, token, request);
    if (typeof found === 'string') return found;
    if (found && !socket.destroyed) this.#hold(socket, found);
    return accessOf(found);
  }

  pair(request: IncomingMessage, code: string, name: string): Verdict {
    const refuse = (refusal: Refusal): Verdict => ({ sultana: ADMISSION_VERSION, refusal });
    if (!this.security || !isOverTls(request.socket)) return refuse('plain');
    const sender = senderOf(request.socket);
    if (!this.#wrong.codes.allows(sender)) return refuse('throttled');
    const paired = this.security.pairings.redeem(code, name);
    if (!paired) {
      this.#wrong.codes.count(sender);
      return refuse('wrong-code');
    }
    this.security.onPaired?.(paired.device);
    return { sultana: ADMISSION_VERSION, ...accessOf(paired.device), token: paired.token };
  }

  #trusts(socket: Socket, request?: IncomingMessage): boolean {
    return !this.security || (this.security.trustsLocal && isLocal(socket, request));
  }

  /** Nothing for a peer that needs no token. A good token passes however many wrong ones have come. */
  #identify(
    socket: Socket,
    token: string | undefined,
    request?: IncomingMessage,
  ): Device | Refusal | undefined {
    if (!this.security) return undefined;
    if (this.isExposed(socket, request)) return 'plain';
    if (!token) return this.#trusts(socket, request) ? undefined : 'unpaired';
    const device = this.security.pairings.holderOf(token);
    if (device) {
      const links = [...this.#links.values()].filter((id) => id === device.id).length;
      return links < SECURITY_LIMITS.linksForEachDevice ? device : 'crowded';
    }
    const sender = senderOf(socket);
    if (!this.#wrong.tokens.allows(sender)) return 'throttled';
    this.#wrong.tokens.count(sender);
    return 'revoked';
  }

  #hold(socket: Socket, device: Device): void {
    const { pairings } = this.security!;
    this.#links.set(socket, device.id);
    this.#stopFollowing ??= pairings.follow(() => {
      const gone = [...new Set(this.#links.values())].filter((id) => !pairings.has(id));
      for (const [held, id] of this.#links) if (gone.includes(id)) held.destroy();
    });
    socket.once('close', () => {
      this.#links.delete(socket);
      if (this.#links.size > 0) return;
      this.#stopFollowing?.();
      this.#stopFollowing = undefined;
    });
  }
}

function accessOf(device: Device | undefined): Access {
  return device ? { role: device.role, device: device.name } : { role: 'drive' };
}

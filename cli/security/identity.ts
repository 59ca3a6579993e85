// The certificate that a server shows, kept current while it runs.
import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { toError } from '../../worker/network/errors.ts';
import { withoutBrackets } from './addresses.ts';

const CHECK_MS = 5000;

/** As `tls.createServer` takes them. */
export interface Pems {
  key: string;
  cert: string;
}

export interface IdentitySource {
  /** The local CA's certificate. A user's own certificate has none. */
  readonly authority?: string;
  /** What to show now. It is asked every few seconds. */
  current(): Promise<Pems>;
}

export function covers(certificate: X509Certificate, host: string): boolean {
  const bare = withoutBrackets(host);
  if (isIP(bare)) return certificate.checkIP(bare) !== undefined;
  return bare !== '' && certificate.checkHost(bare, { subject: 'never' }) !== undefined;
}

/** The DNS names in it, without wildcards. */
export function namesIn({ subjectAltName = '' }: X509Certificate): string[] {
  return Array.from(subjectAltName.matchAll(/DNS:([\w.-]+)/g), ([, name]) => name);
}

export class Identity {
  readonly #source: IdentitySource;
  readonly #warn: (message: string) => void;
  #pems: Pems;
  #complaint?: string;

  private constructor(source: IdentitySource, pems: Pems, warn: (message: string) => void) {
    this.#source = source;
    this.#pems = pems;
    this.#warn = warn;
  }

  static async from(source: IdentitySource, warn: (message: string) => void): Promise<Identity> {
    return new Identity(source, await source.current(), warn);
  }

  get authority(): string | undefined {
    return this.#source.authority;
  }

  get pems(): Pems {
    return this.#pems;
  }

  covers(host: string): boolean {
    return covers(new X509Certificate(this.#pems.cert), host);
  }

  names(): string[] {
    return namesIn(new X509Certificate(this.#pems.cert));
  }

  /** Calls back with each new certificate. Returns how to stop. */
  follow(renewed: (pems: Pems) => void): () => void {
    let shown = this.#pems;
    const check = async (): Promise<void> => {
      try {
        this.#pems = await this.#source.current();
        if (this.#pems.cert !== shown.cert) renewed((shown = this.#pems));
        this.#complaint = undefined;
      } catch (error) {
        const { message } = toError(error);
        if (message !== this.#complaint) this.#warn(`The certificate was not renewed. ${message}`);
        this.#complaint = message;
      }
    };
    const timer = setInterval(() => void check(), CHECK_MS).unref();
    return () => clearInterval(timer);
  }
}

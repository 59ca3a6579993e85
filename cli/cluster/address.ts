import { UsageError, type Arguments } from '../command.ts';

const PASSWORD_VARIABLE = 'SULTANA_REDIS_PASSWORD';
const USUAL_PORT = 6379;

export interface RedisAddress {
  /** The URL without its user and password: all that a message may show. */
  shown: string;
  host: string;
  port: number;
  db: number;
  secure: boolean;
  username?: string;
  password?: string;
}

/** A refusal repeats no part of the text, since a misplaced password could be any of it. */
export function parseAddress(text: string, otherPassword?: string): RedisAddress {
  const refusal = new UsageError(
    '--redis is not a URL such as redis://127.0.0.1:6379 or rediss://USER:PASSWORD@HOST:PORT/DATABASE. In a password, write / ? # and % as %2F %3F %23 and %25.',
  );
  try {
    const { protocol, hostname, host, port, pathname, search, hash, username, password } = new URL(
      text,
    );
    const isPlain = /^(\/\d{0,5})?$/.test(pathname) && !search && !hash;
    if (!/^rediss?:$/.test(protocol) || !hostname || port === '0' || !isPlain) throw refusal;
    return {
      shown: `${protocol}//${host}${pathname}`,
      host: hostname.replace(/^\[(.*)\]$/, '$1'),
      port: Number(port || USUAL_PORT),
      db: Number(pathname.slice(1)),
      secure: protocol === 'rediss:',
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || otherPassword || undefined,
    };
  } catch {
    throw refusal;
  }
}

export function readAddress({ options }: Arguments): RedisAddress | undefined {
  const text = options.get('redis')?.at(-1);
  return text === undefined ? undefined : parseAddress(text, process.env[PASSWORD_VARIABLE]);
}

export const PASSWORD_REMEDY = `Give the password in ${PASSWORD_VARIABLE}, or in the URL as redis://:PASSWORD@HOST.`;

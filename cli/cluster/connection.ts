// A connection to Redis. None is ever mended: after a loss, its user starts afresh on a new one, and
// so need not ask which of its commands went through, or what a restarted server remembers.
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { quote } from '../../worker/formats/problem.ts';
import { toError } from '../../worker/network/errors.ts';
import { PASSWORD_REMEDY, type RedisAddress } from './address.ts';

const [CONNECT_MS, SILENCE_MS, RETRY_MS] = [5000, 30_000, 500];
/** For clearing up after the signal, with a server that may no longer answer. */
const PARTING_MS = 5000;

export type Report = (message: string) => void;

/** Trying again would not help. */
export class Refusal extends Error {}

/** Ends early, and without an error, on the signal. */
export const rest = (ms: number, signal: AbortSignal): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => {});

/** What Redis itself answered, unless that is only "not yet". */
function refusalOf(error: Error, { shown, password }: RedisAddress): Refusal | undefined {
  if (error instanceof Refusal) return error;
  const { name, message } = error;
  if (name !== 'ReplyError' || /^(LOADING|BUSY|UNBLOCKED)\b/.test(message)) return undefined;
  if (message.startsWith('NOAUTH'))
    return new Refusal(`Redis at ${shown} wants a password. ${PASSWORD_REMEDY}`);
  if (message.startsWith('WRONGPASS'))
    return new Refusal(`Redis at ${shown} refused the user or password. ${PASSWORD_REMEDY}`);
  // Some answers repeat the command.
  const answer = password ? message.replaceAll(password, '…') : message;
  return new Refusal(`Redis at ${shown} refused a command: ${quote(answer)}`);
}

export async function connect(address: RedisAddress): Promise<Redis> {
  const { shown, secure, ...options } = address;
  const redis = new Redis({
    ...options,
    tls: secure ? { servername: isIP(options.host) ? undefined : options.host } : undefined,
    lazyConnect: true,
    retryStrategy: null,
    maxRetriesPerRequest: null,
    socketTimeout: SILENCE_MS,
    disconnectTimeout: 100,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)),
        CONNECT_MS,
      );
      // The listener stays, or ioredis would print later errors. Commands fail with them anyway.
      redis.on('error', reject);
      redis.connect().then(resolve, reject);
    });
    return redis;
  } catch (thrown) {
    redis.disconnect();
    const error: NodeJS.ErrnoException = toError(thrown);
    const cause = error.message.includes('RESP type')
      ? 'what answers is not Redis'
      : (error.code ?? error.message);
    throw (
      refusalOf(error, address) ??
      new Error(
        `Redis at ${shown} cannot be reached (${cause}). Check the address, and that it is running.`,
      )
    );
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Calls `session` with `first`, and with a new connection each time that it fails, until the signal.
 * Throws only a `Refusal`.
 */
export async function stayConnected(
  first: Redis,
  { address, report, signal }: { address: RedisAddress; report: Report; signal: AbortSignal },
  session: (redis: Redis) => Promise<void>,
): Promise<void> {
  const insist = (thrown: unknown): undefined => {
    const refusal = refusalOf(toError(thrown), address);
    if (refusal) throw refusal;
  };
  let redis: Redis | undefined = first;
  signal.addEventListener('abort', () => setTimeout(() => redis?.disconnect(), PARTING_MS).unref());
  while (redis) {
    let lost = false;
    try {
      await session(redis);
    } catch (error) {
      insist(error);
      lost = true;
    } finally {
      redis.disconnect();
    }
    if (lost && !signal.aborted)
      report(`Lost Redis at ${address.shown}. Waiting for it to come back.`);
    for (redis = undefined; !redis && !signal.aborted;) {
      await rest(RETRY_MS, signal);
      if (!signal.aborted) redis = await connect(address).catch(insist);
    }
    if (redis && lost) report(`Redis at ${address.shown} is back.`);
  }
}

import { quote } from '../../formats/problem.ts';
import { NetworkError } from '../../network/errors.ts';
import { type Session, withinMs } from '../session.ts';
import { type Fields, fieldsOf, textOf, wordsOf } from '../untrusted.ts';
import { frameWith } from './frames.ts';

/** The server answers nothing to a call that it forbids, and logs many errors only to itself. */
const ASK_MS = 10_000;
/** A server may take calls in turn with what is published, so few are left waiting. */
const AT_ONCE = 4;

export class Calls {
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** `args` is JSON text. Gives the server's answer, be it a failure. */
  exchange(service: string, args: string, signal: AbortSignal): Promise<Fields> {
    const id = `call_service:${this.#session.nextId()}`;
    return this.#session.request<Fields>(id, `the call of ${quote(service)}`, signal, () =>
      this.#session.send(frameWith({ op: 'call_service', id, service }, 'args', args)),
    );
  }

  async call(service: string, args: string, signal: AbortSignal): Promise<Fields> {
    const { result, values } = await this.exchange(service, args, signal);
    if (result !== false) return fieldsOf(values);
    throw new NetworkError('failed', `The call of ${quote(service)} failed: ${wordsOf(values)}`);
  }

  /** A call of this client's own, with a time limit. */
  ask(service: string, args: object = {}, signal?: AbortSignal): Promise<Fields> {
    return withinMs(ASK_MS, signal, (limit) => this.call(service, JSON.stringify(args), limit));
  }

  receive(frame: Fields): void {
    if (textOf(frame.id).startsWith('call_service:')) this.#session.answer(textOf(frame.id), frame);
  }
}

/** Like `Promise.all` over a `map`, a few at a time. The first failure ends it. */
export async function inTurns<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for (let start = 0; start < items.length; start += AT_ONCE)
    results.push(...(await Promise.all(items.slice(start, start + AT_ONCE).map(work))));
  return results;
}

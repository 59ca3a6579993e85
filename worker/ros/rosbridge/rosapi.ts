// What the rosapi node knows of types. An exception in one of its services ends that node, for
// every client, so it is asked nothing that can be known otherwise or is known to raise one.
import { quote } from '../../formats/problem.ts';
import type { Codec } from '../../messages/codec.ts';
import { NetworkError } from '../../network/errors.ts';
import { assumedCodec, codecFromText, standardCodec } from '../layouts.ts';
import { type Fields, listOf } from '../untrusted.ts';
import type { Calls } from './calls.ts';
import { schemaFromTypedefs } from './typedefs.ts';

const DETAILS = {
  '': 'message_details',
  _Request: 'service_request_details',
  _Response: 'service_response_details',
  _Goal: 'action_goal_details',
  _Result: 'action_result_details',
  _Feedback: 'action_feedback_details',
} as const;

export type Part = keyof typeof DETAILS;

export class Rosapi {
  readonly #calls: Calls;
  readonly #typedefs = new Map<string, Promise<unknown[]>>();
  #installed: Promise<Set<unknown>> | undefined;
  /** Empty if the server hides them. */
  #offered = new Set<string>();

  constructor(calls: Calls) {
    this.#calls = calls;
  }

  /** Of all the server's services, which tell what this version of rosapi can do. */
  note(services: readonly string[]): void {
    this.#offered = new Set(services.filter((name) => name.startsWith('/rosapi/')));
  }

  /** An empty answer, if this rosapi has no such service or refuses. Rejects if it is silent. */
  async ask(name: string, args?: object): Promise<Fields> {
    const service = `/rosapi/${name}`;
    if (this.#offered.size > 0 && !this.#offered.has(service)) return {};
    try {
      return await this.#calls.ask(service, args);
    } catch (error) {
      if (error instanceof NetworkError && error.code === 'failed') return {};
      throw error;
    }
  }

  /** The way to a codec by rosapi's details, or nothing if it has none. Each is asked for once. */
  async describe(type: string, part: Part): Promise<(() => Codec) | undefined> {
    const pending = this.#typedefs.get(type + part) ?? this.#fetch(type, part).catch(() => []);
    this.#typedefs.set(type + part, pending);
    const typedefs = await pending;
    if (typedefs.length === 0) return undefined;
    return () => codecFromText(type + part, schemaFromTypedefs(typedefs));
  }

  /** Calls and goals are JSON, matched by name, so our definition of a standard type will do. */
  async describePart(type: string, part: Part): Promise<() => Codec> {
    const assumed = (): Codec => assumedCodec(type + part);
    return standardCodec(type + part) ? assumed : ((await this.describe(type, part)) ?? assumed);
  }

  async #fetch(type: string, part: Part): Promise<unknown[]> {
    if (!/^\w+\/\w+\/\w+$/.test(type)) throw new Error(`${quote(type)} is not a type name.`);
    // A type whose package is not installed beside rosapi raises one.
    const installed = await (this.#installed ??= this.ask('interfaces').then(
      ({ interfaces }) => new Set(listOf(interfaces)),
      () => new Set(),
    ));
    if (installed.size > 0 && !installed.has(type)) return [];
    return listOf((await this.ask(DETAILS[part], { type })).typedefs);
  }
}

// Ends what goes on without a stream of commands: the profile's own stop service, and a Raibo's autonomy.
import { partOf } from '../../network/action.ts';
import { toError } from '../../network/errors.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import type { Message } from '../../messages/definition.ts';
import { withinMs } from '../../ros/session.ts';
import { callByFields } from '../gate.ts';
import type { Parts } from '../parts.ts';
import type { Profile } from '../profile/profile.ts';
import type { Profiles } from '../profile/profiles.ts';
import { isDefaultAnswer, RELEASE, SEPARATOR, toOutcome } from './calls.ts';

/** Under a caller's usual timeout, so that it learns which call went unanswered. */
export const ANSWER_MS = 3000;
const MOST_SOURCES = 32;
const PART = 'stop';

interface StopCall {
  service: string;
  request: Message;
  /** Whether a refusal that gives a reason is no failure: a robot refuses to end what it is not doing. */
  mayRefuse: boolean;
  /** Whether it ends what was begun through the bridge, which clearing a Stop must not set free. */
  endsOwn?: boolean;
}

const keyOf = ({ service, request }: StopCall): string => JSON.stringify([service, request]);

export class Stopper {
  readonly #parts: Parts;
  readonly #profiles: Profiles;
  /** That were listened to through the bridge. */
  readonly #sources = new Set<string>();
  #hasAutonomy = false;
  /** Calls that could not be made, and are as soon as their service is there. */
  #owed = new Map<string, StopCall>();

  constructor(parts: Parts, profiles: Profiles) {
    this.#parts = parts;
    this.#profiles = profiles;
  }

  /** Whether autonomy was started through the bridge, and has not been ended since. */
  get hasAutonomy(): boolean {
    return this.#hasAutonomy;
  }

  noteAutonomy(source?: string): void {
    this.#hasAutonomy = true;
    this.#owed = new Map();
    if (source !== undefined && this.#sources.size < MOST_SOURCES) this.#sources.add(source);
  }

  /** Every call leaves before this returns. An edit of the profile takes none of the owner's away. */
  stop(): Promise<Outcome> {
    const { active, owners } = this.#profiles;
    const hadAutonomy = this.#hasAutonomy;
    this.#hasAutonomy = false;
    if (this.#parts.gate.readOnly) return Promise.resolve(done(''));
    for (const call of [active, owners].flatMap((profile) => this.#callsOf(profile))) {
      const endsOwn = (hadAutonomy && call.mayRefuse) || this.#owed.get(keyOf(call))?.endsOwn;
      this.#owed.set(keyOf(call), { ...call, endsOwn });
    }
    const missing = [...this.#owed.values()].find(
      ({ service, mayRefuse }) => !mayRefuse && !this.#parts.upstream.peer?.services.has(service),
    );
    const outcome = this.settle();
    return missing
      ? Promise.resolve(refused(`The robot has no service ${missing.service}.`))
      : outcome;
  }

  /** For a goal whose connection was lost. Its id went with that, so all of the action's are cancelled. */
  oweCancel(action: string): void {
    const service = partOf(action, 'cancel_goal');
    const call = { service, request: {}, mayRefuse: true, endsOwn: true };
    this.#owed.set(keyOf(call), call);
  }

  /** Makes the calls that are owed. Call it whenever the graph has changed. */
  async settle(): Promise<Outcome> {
    const { upstream, gate, problems } = this.#parts;
    const due = [...this.#owed].filter(([, { service }]) => upstream.peer?.services.has(service));
    if (gate.readOnly || due.length === 0) return done('');
    for (const [key] of due) this.#owed.delete(key);
    const outcomes = await Promise.all(due.map(([, call]) => this.#call(call)));
    const failure = outcomes.find(({ success }) => !success);
    const remedy = 'The robot may still be moving. Use its own emergency stop.';
    if (failure) problems.report(PART, 'stop', failure.message, remedy);
    else problems.clear(PART);
    return failure ?? done('');
  }

  /** When a Stop is cleared, what it could not deliver is no longer wanted. */
  forgive(): void {
    this.#owed = new Map([...this.#owed].filter(([, { endsOwn }]) => endsOwn));
  }

  async #call(call: StopCall): Promise<Outcome> {
    const { service, request, mayRefuse } = call;
    const owed = this.#owed;
    try {
      const peer = this.#parts.gate.connected();
      const answer = await withinMs(ANSWER_MS, undefined, (late) =>
        callByFields(peer, service, request, late),
      );
      if (mayRefuse && !isDefaultAnswer(answer)) return done('');
      return toOutcome(this.#profiles.active, service, answer);
    } catch (error) {
      // It may never have arrived, so it is owed still, unless it has been forgiven meanwhile.
      owed.set(keyOf(call), call);
      return refused(`${service}: ${toError(error).message}`);
    }
  }

  #callsOf({ services = {}, raibo }: Profile): StopCall[] {
    const { stop, set_listen } = services;
    const calls: StopCall[] = stop ? [{ service: stop, request: {}, mayRefuse: false }] : [];
    if (!raibo) return calls;
    for (const source of [...(raibo.autonomy_sources ?? []), ...this.#sources]) {
      const request = { data: source + SEPARATOR + RELEASE };
      if (set_listen) calls.push({ service: set_listen, request, mayRefuse: true });
    }
    const service = `${raibo.planning}/set_waypoints`;
    if (raibo.planning) calls.push({ service, request: { waypoints: [] }, mayRefuse: true });
    return calls;
  }
}

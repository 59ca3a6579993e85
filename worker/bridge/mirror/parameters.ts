// The robot's parameters behind the endpoints that `serveParameters` offers. The values stay
// upstream: they are read when someone asks, and one counts as set once its node has taken it.
import { quote } from '../../formats/problem.ts';
import { toError } from '../../network/errors.ts';
import {
  PARAMETER_ENDPOINTS,
  parseValue,
  toParameterMessage,
} from '../../network/parameter-messages.ts';
import { checkDtype } from '../../parameters/check-value.ts';
import {
  inferDtype,
  isList,
  sameValue,
  type Dtype,
  type ParameterDescription,
  type ParameterValue,
} from '../../parameters/value.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import type { RosParameter, RosValue } from '../../ros/ros-peer.ts';
import { withinMs } from '../../ros/session.ts';
import { bare } from '../allow-list.ts';
import type { Outlets } from '../commands/outlets.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import { Outflow } from '../outflow.ts';
import type { Parts } from '../parts.ts';

/** Under a caller's usual timeout. A slower robot's parameters follow as a change. */
const ANSWER_MS = 3000;
const FETCH_MS = 60_000;
const PART = 'parameters';

const pathOf = ({ node, name }: RosParameter): string => bare(`${node}/${name}`);

const valueOf = ({ value }: RosParameter): ParameterValue =>
  value instanceof Uint8Array ? Array.from(value) : value;

function dtypeOf(parameter: RosParameter): Dtype {
  if (parameter.value instanceof Uint8Array) return 'vector<int>';
  const dtype = inferDtype(valueOf(parameter));
  return parameter.isReal ? dtype : (dtype.replace('double', 'int64') as Dtype);
}

/** They are listed only at rest: foxglove_bridge passes no zero on while it waits for a slow node. */
export class ParameterMirror {
  readonly #parts: Parts;
  readonly #outlets: Outlets;
  readonly #changes: Outflow;
  readonly #known = new Map<string, { now: RosParameter; first: ParameterValue }>();
  #own: ParameterDescription[] = [];
  /** Not from zero, so that a client sees a restart as a gap. */
  #revision = crypto.getRandomValues(new Uint32Array(1))[0];
  #fetching?: Promise<void>;
  readonly #turns = { last: Promise.resolve(), waiting: 0 };

  constructor(parts: Parts, outlets: Outlets) {
    const { node, upstream } = (this.#parts = parts);
    this.#outlets = outlets;
    const { get, set, changes } = PARAMETER_ENDPOINTS;
    this.#changes = new Outflow(node, changes.name, changes.type, {
      latched: true,
      whileWatched: () => this.#follow(),
    });
    const atOnce = { immediate: true };
    node.createService<{ names: string[] }>(
      get.name,
      get.type,
      ({ names }) => this.#getInTurn(names),
      atOnce,
    );
    node.createService<{ names: string[]; values: string[] }>(
      set.name,
      set.type,
      ({ names, values }, { signal }) =>
        this.#set(names, values, signal).catch((error) => refused(toError(error).message)),
      atOnce,
    );
    upstream.replaced.add(() => {
      this.#known.clear();
      this.#fetching = undefined;
      parts.problems.clear(PART);
      this.invalidate();
    });
    this.invalidate();
  }

  /** Sets those that are the bridge's, which cannot be set through it. */
  setOwn(parameters: ParameterDescription[]): void {
    this.#own = parameters;
    this.invalidate();
  }

  /** Makes every client get them all again. */
  invalidate(): void {
    this.#revision = (this.#revision + 1) >>> 0;
    this.#announce([]);
  }

  #announce(changed: ParameterDescription[]): void {
    this.#revision = (this.#revision + 1) >>> 0;
    this.#changes.publish({ revision: this.#revision, changed: changed.map(toParameterMessage) });
  }

  #follow(): () => void {
    const { upstream } = this.#parts;
    let stop: (() => void) | undefined;
    const watch = (): (() => void) =>
      this.#outlets.whenAtRest(() => {
        stop = upstream.peer?.watchParameters((changed) => this.#learn(changed));
      });
    let stopWaiting = watch();
    const stopRenewing = upstream.replaced.add(() => {
      stopWaiting();
      stopWaiting = watch();
    });
    return () => {
      stopRenewing();
      stopWaiting();
      stop?.();
    };
  }

  #learn(parameters: RosParameter[]): void {
    const changed: ParameterDescription[] = [];
    for (const now of parameters) {
      const [path, value] = [pathOf(now), valueOf(now)];
      const before = this.#known.get(path);
      this.#known.set(path, { now, first: before?.first ?? value });
      if (!before || !sameValue(valueOf(before.now), value)) changed.push(this.#describe(path));
    }
    if (changed.length > 0) this.#announce(changed);
  }

  #describe(path: string): ParameterDescription {
    const { now, first } = this.#known.get(path)!;
    const refusal = this.#parts.gate.refusal('parameter', `/${path}`);
    return {
      path,
      dtype: dtypeOf(now),
      value: valueOf(now),
      default: first,
      ...(refusal && { readOnly: true, description: refusal.message }),
    };
  }

  /** Callers share one request. */
  #fetch(): Promise<void> {
    const { upstream, problems } = this.#parts;
    const { peer } = upstream;
    if (!peer) return Promise.resolve();
    return (this.#fetching ??= this.#outlets
      .atRest()
      .then(() => withinMs(FETCH_MS, undefined, (signal) => peer.getParameters(signal)))
      .then((all) => {
        if (upstream.peer !== peer) return;
        const paths = new Set(all.map(pathOf));
        const gone = [...this.#known.keys()].filter((path) => !paths.has(path));
        for (const path of gone) this.#known.delete(path);
        this.#learn(all);
        if (gone.length > 0) this.invalidate();
        problems.clear(PART);
      })
      .catch((error: unknown) => {
        const remedy = 'Turn on the parameter capability of the ROS 2 server, or start rosapi.';
        if (upstream.peer === peer) problems.report(PART, 'parameters', error, remedy);
      })
      .finally(() => {
        if (upstream.peer === peer) this.#fetching = undefined;
      }));
  }

  /** An answer costs as much as there are parameters, so the timers of commands run between any two. */
  async #getInTurn(names: string[]): Promise<object> {
    const turns = this.#turns;
    if (turns.waiting >= BRIDGE_LIMITS.listings)
      throw new Error(`${turns.waiting} requests for parameters already wait.`);
    turns.waiting++;
    await this.#awaitFetch();
    await (turns.last = turns.last.then(() => new Promise((next) => setTimeout(next))));
    turns.waiting--;
    return this.#get(names);
  }

  async #awaitFetch(): Promise<void> {
    const fetching = this.#fetch();
    if (!this.#outlets.isMoving)
      await withinMs(ANSWER_MS, undefined, (signal) =>
        Promise.race([fetching, new Promise((end) => signal.addEventListener('abort', end))]),
      );
  }

  #get(names: string[]): object {
    const all = [...this.#own, ...Array.from(this.#known.keys(), (path) => this.#describe(path))];
    const wanted = new Set(names.map(bare));
    const isWanted = (path: string): boolean =>
      wanted.has(path) || (path.includes('/') && isWanted(path.slice(0, path.lastIndexOf('/'))));
    const found = all.filter(({ path }) => wanted.size === 0 || isWanted(path));
    return { revision: this.#revision, parameters: found.map(toParameterMessage) };
  }

  async #set(names: string[], texts: string[], signal: AbortSignal): Promise<Outcome> {
    if (names.length !== texts.length || names.length === 0)
      return refused(`There are ${names.length} names and ${texts.length} values.`);
    const paths = names.map(bare);
    const own = this.#own.find(({ path }) => paths.includes(path));
    if (own) return refused(`${quote(own.path)} is read-only. ${own.description}`);
    const open = () => paths.map((path) => this.#parts.gate.open('parameter', `/${path}`))[0];
    open();
    if (!paths.every((path) => this.#known.has(path))) await this.#fetch();
    signal.throwIfAborted();

    const wanted = paths.map((path, i) => this.#changed(path, parseValue(texts[i])));
    const before = paths.map((path) => this.#known.get(path)!.now);
    const after = await open().setParameters(wanted, signal);
    this.#learn(after);
    const values = new Map(after.map((parameter) => [pathOf(parameter), valueOf(parameter)]));
    const took = wanted.map((one, i) => sameValue(values.get(paths[i]) ?? NaN, valueOf(one)));
    if (took.every(Boolean))
      return done(`${paths.length === 1 ? quote(paths[0]) : 'Each'} is set.`);

    // All or none, as far as ROS lets that be.
    const undo = before.filter((_, i) => took[i]);
    if (undo.length > 0) this.#learn(await open().setParameters(undo, signal));
    const kept = quote(paths[took.indexOf(false)]);
    return refused(`The robot did not take that value for ${kept}. Its node's log may say why.`);
  }

  #changed(path: string, value: ParameterValue): RosParameter {
    const now = this.#known.get(path)?.now;
    if (!now) throw new Error(`The robot has no parameter ${quote(path)}.`);
    const list: readonly unknown[] = isList(value) ? value : [value];
    const isBytes = now.value instanceof Uint8Array;
    const fits = (item: unknown): boolean =>
      isBytes ? Number(item) >= 0 && Number(item) <= 255 : typeof item !== 'bigint';
    const fault =
      checkDtype(dtypeOf(now), value) ?? (list.every(fits) ? undefined : 'it is out of range');
    if (fault) throw new Error(`parameter ${quote(path)}: ${fault}`);
    return { ...now, value: isBytes ? Uint8Array.from(list as number[]) : (value as RosValue) };
  }
}

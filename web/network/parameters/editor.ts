// Edits to one robot's parameters over one link: sent in order, one at a time, and never again.
import { createStore } from 'zustand';
import { NetworkError, toError } from '../../../worker/network/errors.ts';
import type { ParameterClient } from '../../../worker/network/parameter-client.ts';
import {
  type ParameterDescription,
  type ParameterValue,
  sameValue,
} from '../../../worker/parameters/value.ts';

/** The least time between two values of one drag. */
const DRAG_MS = 80;
const MOST_STEPS = 200;

export type Values = ReadonlyMap<string, ParameterValue>;

type Client = Pick<ParameterClient, 'watch' | 'set' | 'close'>;

interface Step {
  before: Values;
  after: Values;
  gesture?: object;
}

interface Edit {
  change: Values | 'undo' | 'redo';
  gesture?: object;
  settle: (refusal?: string) => void;
}

export interface EditorState {
  /** By path. Absent until the robot has sent them. */
  parameters?: ReadonlyMap<string, ParameterDescription>;
  /** What was asked for and is not answered yet. */
  pending: Values;
  /** Why the last edit failed, with its parameter if it had only one. */
  refusal?: { path?: string; reason: string };
  undos: readonly Step[];
  redos: readonly Step[];
}

export class ParameterEditor {
  readonly store = createStore<EditorState>(() => ({ pending: new Map(), undos: [], redos: [] }));
  readonly #client: Client;
  /** The first is the one on its way. */
  #edits: Edit[] = [];
  #draining = false;

  constructor(client: Client) {
    this.#client = client;
  }

  /** Follows the robot's values until the returned function is called. */
  watch(): () => void {
    return this.#client.watch((all) =>
      this.store.setState({ parameters: new Map(all.map((one) => [one.path, one])) }),
    );
  }

  /**
   * Sets all of them or none, and resolves with the reason for none. Edits with the same `gesture`
   * are one drag: only the newest of those that wait is sent, and together they are one undo step.
   */
  set(values: Values, gesture?: object): Promise<string | undefined> {
    const last = this.#edits.at(-1);
    if (gesture && last?.gesture === gesture && this.#edits.length > 1) this.#edits.pop()?.settle();
    return this.#enqueue(values, gesture);
  }

  undo(): Promise<string | undefined> {
    return this.#enqueue('undo');
  }

  redo(): Promise<string | undefined> {
    return this.#enqueue('redo');
  }

  /** Whatever waits is dropped. */
  close(): void {
    this.#drop('The link to the robot has ended.');
    this.#client.close();
  }

  #enqueue(change: Edit['change'], gesture?: object): Promise<string | undefined> {
    return new Promise((settle) => {
      this.#edits.push({ change, gesture, settle });
      this.#showPending();
      void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    if (this.#draining) return;
    this.#draining = true;
    for (let edit = this.#edits.at(0); edit; edit = this.#edits.at(0)) {
      const rest = edit.gesture && new Promise((resolve) => setTimeout(resolve, DRAG_MS));
      edit.settle(await this.#apply(edit));
      await rest;
      this.#edits = this.#edits.filter((other) => other !== edit);
      this.#showPending();
    }
    this.#draining = false;
  }

  async #apply({ change, gesture }: Edit): Promise<string | undefined> {
    const { parameters, undos, redos } = this.store.getState();
    const step = change === 'undo' ? undos.at(-1) : change === 'redo' ? redos.at(-1) : undefined;
    const values =
      typeof change !== 'string' ? change : step?.[change === 'undo' ? 'before' : 'after'];
    if (!values) return undefined;
    try {
      await this.#client.set(Object.fromEntries(values));
    } catch (error) {
      return this.#refuse(values, toError(error));
    }

    this.store.setState({ refusal: undefined });
    if (!step) {
      const before = [...values].map(
        ([path, value]) => [path, parameters?.get(path)?.value ?? value] as const,
      );
      this.#record({ before: new Map(before), after: values, gesture });
    } else if (change === 'undo') {
      this.store.setState({ undos: undos.slice(0, -1), redos: [...redos, step] });
    } else this.store.setState({ undos: [...undos, step], redos: redos.slice(0, -1) });
    return undefined;
  }

  #record(step: Step): void {
    const { undos, redos } = this.store.getState();
    const last = undos.at(-1);
    const continues = last && step.gesture && last.gesture === step.gesture;
    const whole = continues ? { ...step, before: last.before } : step;
    const kept = continues ? undos.slice(0, -1) : undos;
    const changes = [...whole.after].some(
      ([path, value]) => !sameValue(value, whole.before.get(path)!),
    );
    this.store.setState({
      undos: changes ? [...kept, whole].slice(-MOST_STEPS) : kept,
      redos: changes ? [] : redos,
    });
  }

  #refuse(values: Values, error: Error): string {
    const refused = error instanceof NetworkError && error.code === 'failed';
    const path = values.size === 1 ? [...values.keys()][0] : undefined;
    const cause =
      path === undefined ? error.message : error.message.replace(/^parameter ".*?": /, '');
    const reason = refused
      ? `The robot refused: ${cause.replace(/\.?$/, '.')}`
      : `${cause} It may not have been set, and is not sent again.`;
    // What waited behind an unanswered edit is old by now.
    if (!refused) this.#drop(reason);
    this.store.setState({ refusal: { path, reason } });
    return reason;
  }

  #drop(reason: string): void {
    for (const { settle } of this.#edits.splice(0)) settle(reason);
    this.#showPending();
  }

  #showPending(): void {
    const asked = this.#edits.flatMap(({ change }) =>
      typeof change === 'string' ? [] : [...change],
    );
    this.store.setState({ pending: new Map(asked) });
  }
}

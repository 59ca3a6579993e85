// The Foxglove protocol has no actions, but a server may show the hidden services that carry them.
import { quote } from '../../formats/problem.ts';
import { type Codec, createCodec } from '../../messages/codec.ts';
import type { Message } from '../../messages/definition.ts';
import { partOf } from '../../network/action.ts';
import type { Layout } from '../../network/directory.ts';
import { NetworkError } from '../../network/errors.ts';
import { lazyLayout } from '../layouts.ts';
import { CANCEL_MS, outcomeOf } from '../goals.ts';
import type { RosAction, RosOutcome, RosPeer, RosService, RosTopic } from '../ros-peer.ts';
import { type Session, withinMs } from '../session.ts';
import { fieldsOf } from '../untrusted.ts';

/** For a goal or its canceling to be accepted. */
const ANSWER_MS = 10_000;

/**
 * The goal, result or feedback after its wrapper's first field. ROS nests it, and foxglove_bridge
 * lists its fields in the wrapper's schema. The bytes are the same.
 */
class Wrapped {
  readonly layout: Layout;
  readonly #wrapper: Layout;
  readonly #type: string;
  #nested: Codec | undefined;

  constructor(name: string, wrapper: Layout, type: string) {
    this.#wrapper = wrapper;
    this.#type = type;
    this.layout = lazyLayout(name, () => {
      const { definition, nested } = wrapper.codec();
      const flat = { ...definition, type, fields: definition.fields.slice(1) };
      return createCodec(nested.get(type) ?? flat, (used) => nested.get(used));
    });
  }

  wrap(first: unknown, bytes: Uint8Array): Uint8Array {
    const codec = this.#codec();
    const [head, body] = codec.definition.fields;
    const inner = this.layout.codec().decode(bytes, { share: true });
    return codec.encode({ [head.name]: first, [body.name]: inner });
  }

  unwrap(bytes: Uint8Array): [first: unknown, inner: Uint8Array] {
    const codec = this.#codec();
    const [head, body] = codec.definition.fields;
    const message = codec.decode(bytes, { share: true });
    return [message[head.name], this.layout.codec().encode(message[body.name] as Message)];
  }

  /** Always nested, since an empty goal has a filler byte that the flat schema leaves out. */
  #codec(): Codec {
    const { definition, nested } = this.#wrapper.codec();
    const fields = [...definition.fields.slice(0, 1), { name: 'wrapped_', type: this.#type }];
    return (this.#nested ??= createCodec({ ...definition, fields }, (used) =>
      used === this.#type ? this.layout.codec().definition : nested.get(used),
    ));
  }
}

interface Parts {
  sources: [RosService, RosService, RosService, RosTopic];
  goal: Wrapped;
  result: Wrapped;
  feedback: Wrapped;
}

export class FoxgloveActions {
  readonly entries = new Map<string, RosAction>();
  readonly #parts = new Map<string, Parts>();
  readonly #peer: RosPeer;
  readonly #session: Session;

  constructor(peer: RosPeer, session: Session) {
    this.#peer = peer;
    this.#session = session;
  }

  /** After the topic or service of this name has come, gone or changed. */
  update(part: string): void {
    const name = /^(.+)\/_action\/\w+$/s.exec(part)?.[1];
    if (name === undefined) return;
    const [send, get, cancel] = (['send_goal', 'get_result', 'cancel_goal'] as const).map((each) =>
      this.#peer.services.get(partOf(name, each)),
    );
    const topic = this.#peer.topics.get(partOf(name, 'feedback'));
    if (!send?.type.endsWith('_SendGoal') || !get || !cancel || !topic) {
      this.entries.delete(name);
      this.#parts.delete(name);
      return;
    }
    const sources: Parts['sources'] = [send, get, cancel, topic];
    if (this.#parts.get(name)?.sources.every((source, index) => source === sources[index])) return;
    const type = send.type.slice(0, -'_SendGoal'.length);
    const goal = new Wrapped(name, send.request, `${type}_Goal`);
    const result = new Wrapped(name, get.response, `${type}_Result`);
    const feedback = new Wrapped(name, topic.layout, `${type}_Feedback`);
    this.#parts.set(name, { sources, goal, result, feedback });
    const layouts = { goal: goal.layout, result: result.layout, feedback: feedback.layout };
    this.entries.set(name, { name, type, ...layouts });
  }

  async sendGoal(
    name: string,
    goal: Uint8Array,
    signal: AbortSignal,
    onFeedback: (feedback: Uint8Array) => void,
  ): Promise<RosOutcome> {
    const parts = this.#parts.get(name);
    if (!parts) {
      throw new NetworkError(
        'unavailable',
        `The server has no action ${quote(name)}. Start foxglove_bridge with include_hidden:=true to show its actions.`,
      );
    }
    if (signal.aborted) throw new NetworkError('failed', 'The goal was canceled unsent.');
    const [send, get, cancel, topic] = parts.sources;
    const goalId = { uuid: crypto.getRandomValues(new Uint8Array(16)) };
    const request = parts.goal.wrap(goalId, goal);
    const unsubscribe = this.#peer.subscribe(topic.name, (bytes) => {
      const [id, feedback] = parts.feedback.unwrap(bytes);
      if (String(fieldsOf(id).uuid) === String(goalId.uuid)) onFeedback(feedback);
    });
    const call = (service: RosService, bytes: Uint8Array): Promise<Uint8Array> =>
      withinMs(ANSWER_MS, undefined, (limit) => this.#peer.call(service.name, bytes, limit));
    const askToCancel = async (): Promise<unknown> =>
      call(cancel, cancel.request.codec().encode({ goal_info: { goal_id: goalId } }));
    const waiting = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const abort = (): void => {
      askToCancel().catch((error: unknown) => this.#session.warn(error));
      timer ??= setTimeout(() => waiting.abort(), CANCEL_MS);
    };
    let isOver = false;
    try {
      // A cancel that overtook its goal would find nothing to cancel, so it waits for this answer.
      const { accepted } = send.response.codec().decode(await call(send, request));
      isOver = !accepted;
      if (isOver) throw new NetworkError('failed', `${quote(name)} rejected the goal.`);
      if (signal.aborted) abort();
      else signal.addEventListener('abort', abort);
      const asked = get.request.codec().encode({ goal_id: goalId });
      const answer = await this.#peer.call(get.name, asked, waiting.signal);
      isOver = true;
      return outcomeOf(...parts.result.unwrap(answer));
    } finally {
      // A goal whose end is unknown must not go on moving the robot.
      if (!isOver && timer === undefined) abort();
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      unsubscribe();
    }
  }
}

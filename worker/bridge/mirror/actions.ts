import { quote } from '../../formats/problem.ts';
import type { Codec } from '../../messages/codec.ts';
import type { Message } from '../../messages/definition.ts';
import { formatMembers } from '../../messages/format.ts';
import { MessageRegistry } from '../../messages/registry.ts';
import { ActionServer, type GoalContext } from '../../network/action-server.ts';
import { checkName } from '../../network/names.ts';
import { NodeContext } from '../../network/node-context.ts';
import { Signal } from '../../network/signal.ts';
import type { RosAction } from '../../ros/ros-peer.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import { Offers, type Offer } from '../offers.ts';
import type { Parts } from '../parts.ts';
import { BAD_SCHEMA, localName, noRoom, Room } from './names.ts';

/** Offers the robot's actions here. */
export class ActionMirror {
  /** With the action's name in ROS, when a connection was lost while its goal ran. */
  readonly orphaned = new Signal<string>();
  readonly #parts: Parts;
  readonly #offers: Offers;
  readonly #room = new Room();
  readonly #servers = new Set<ActionServer<Message>>();

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#offers = new Offers('action', parts.problems, BAD_SCHEMA);
  }

  sync(): void {
    const actions = [...(this.#parts.upstream.peer?.actions.values() ?? [])];
    const offers = actions.map((action, i): [string, Offer] => {
      const fits = i < BRIDGE_LIMITS.actions;
      const layouts = [action.goal, action.result, action.feedback];
      const open = (): (() => void) => {
        if (!fits) throw noRoom(`${BRIDGE_LIMITS.actions} actions`);
        return this.#room.hold(layouts, () => this.#open(action));
      };
      return [action.name, { subject: action.name, basis: [action, fits], open }];
    });
    this.#offers.sync(new Map(offers));
  }

  cancelGoals(): void {
    for (const server of this.#servers) server.cancelGoals();
  }

  close(): void {
    this.#offers.close();
  }

  #open(action: RosAction): () => void {
    const { node, gate, upstream } = this.#parts;
    const codecs = [action.goal, action.result, action.feedback].map((layout) => layout.codec());
    const [goal, result, feedback] = codecs;
    // A registry of its own, so that the robot's definitions replace none of this network's.
    const registry = registryOf(action.type, codecs);
    const context = new NodeContext({ ...node.context.network, registry }, node.name);
    let running = false;

    async function execute(asked: Message, run: GoalContext): Promise<Message> {
      running = true;
      try {
        const outcome = await gate
          .open('action', action.name)
          .sendGoal(action.name, goal.encode(asked), run.signal, (bytes) =>
            run.publishFeedback(feedback.decode(bytes)),
          );
        if (outcome.status !== 'succeeded') run.abort();
        return result.decode(outcome.result);
      } finally {
        running = false;
      }
    }
    // What it throws reaches the client, where a plain refusal would have no reason.
    function accept(): boolean {
      gate.open('action', action.name);
      // A goal that waited its turn would be an old command by then.
      if (running) throw new Error(`${quote(action.name)} has a goal. Cancel that one first.`);
      return true;
    }

    const name = checkName('an action', localName(action.name, new Set()));
    const server = new ActionServer<Message>(context, name, action.type, execute, { accept });
    this.#servers.add(server);
    return () => {
      if (running && !upstream.peer) this.orphaned.emit(action.name);
      this.#servers.delete(server);
      context.close();
    };
  }
}

function registryOf(type: string, parts: Codec[]): MessageRegistry {
  const registry = new MessageRegistry();
  for (const nested of parts.flatMap((codec) => [...codec.nested.values()]))
    registry.add(nested.type, formatMembers(nested).join('\n'));
  const sections = parts.map(({ definition }) => formatMembers(definition).join('\n'));
  registry.add(type, sections.join('\n---\n'));
  return registry;
}

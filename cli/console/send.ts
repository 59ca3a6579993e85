// The commands that may move a robot: `call`, `pub` and `goal`. Each is sent now or never.
import { quote } from '../../worker/formats/problem.ts';
import type { Codec } from '../../worker/messages/codec.ts';
import type { Message } from '../../worker/messages/definition.ts';
import { fullTypeName } from '../../worker/messages/type-name.ts';
import type { GoalOutcome } from '../../worker/network/action-client.ts';
import { checkName } from '../../worker/network/names.ts';
import { findCodec } from './browse.ts';
import { checkMayPublish } from './control.ts';
import { actionCodec, offers, refuseName } from './offers.ts';
import type { Context, Peer, Session } from './session.ts';
import { readMessage } from './values.ts';
import { until } from './waiting.ts';
import type { Words } from './words.ts';

const TYPE = /^\w+\/(?:msg\/)?[A-Z]\w*$/;
/** A robot subscribes to a command source only once it is published, so it cannot be asked. */
const COMMAND_SOURCES = new Map([
  ['vel_cmd', 'sultana_msgs/msg/VelocityCommand'],
  ['joy', 'sensor_msgs/msg/Joy'],
]);

export async function call({ session, signal, givenMs }: Context, words: Words): Promise<void> {
  const service = checkName('a service', words.required('SERVICE'));
  const { node, connection } = session.commanded(givenMs);
  const codecs = connection.getServiceCodecs(service) ?? refuseName(connection, 'service', service);
  const request = readMessage(codecs.request, words.rest());
  const client = node.createClient(service, undefined, { connection });
  try {
    const response = await client.call(request, { signal, timeoutMs: session.timeoutMs });
    session.printer.message({ service, response }, service, response);
    checkSuccess(service, response);
  } finally {
    client.close();
  }
}

export async function publish({ session, signal, givenMs }: Context, words: Words): Promise<void> {
  const topic = checkName('a topic', words.required('TOPIC'));
  const peer = session.commanded(givenMs);
  const codec = codecToPublish(session, peer, topic, words.optional(TYPE));
  const text = words.rest();
  if (text === '' && codec.definition.fields.length > 0) words.refuse('VALUE is missing');
  const message = readMessage(codec, text);

  await checkMayPublish(peer);

  // The publisher stays, since a robot stops listening to a source that goes.
  let publisher = peer.publishers.get(topic);
  if (publisher?.type !== codec.type) {
    publisher?.close();
    peer.publishers.set(topic, (publisher = peer.node.createPublisher(topic, codec)));
  }
  const isHeard = (): boolean => {
    if (session.commanded(givenMs) !== peer)
      throw new Error('The peer has changed, so nothing was sent.');
    return publisher.hasSubscribers();
  };
  if (!(await until(isHeard, session.timeoutMs, signal))) {
    publisher.close();
    peer.publishers.delete(topic);
    throw new Error(`Nothing subscribes to ${quote(topic)} as ${codec.type}, so nothing was sent.`);
  }
  publisher.publish(message);
  session.printer.message({ topic, published: message }, `${topic} published`, message);
}

export async function sendGoal({ session, signal, givenMs }: Context, words: Words): Promise<void> {
  const action = checkName('an action', words.required('ACTION'));
  const { node, connection } = session.commanded(givenMs);
  const { printer, timeoutMs } = session;
  const codec = actionCodec(connection, action, 'goal') ?? refuseName(connection, 'action', action);
  const text = words.rest();
  if (text === '' && codec.definition.fields.length > 0) words.refuse('GOAL is missing');
  const goal = readMessage(codec, text);
  const onFeedback = (feedback: Message): void =>
    printer.message({ action, feedback }, `${action} feedback`, feedback);

  const client = node.createActionClient(action, undefined, { connection });
  let outcome: GoalOutcome<Message>;
  let cancel = (): void => {};
  let patience: NodeJS.Timeout | undefined;
  try {
    const handle = await client.sendGoal(goal, { onFeedback, timeoutMs });
    cancel = () => {
      // Closing the client cancels the goal too, and ends the wait for a server that ignores it.
      handle.cancel().catch(() => client.close());
      patience = setTimeout(() => client.close(), timeoutMs);
    };
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    outcome = await handle.outcome;
  } catch (error) {
    if (signal.aborted && !session.closed.aborted)
      printer.notice(`warning: ${quote(action)} has not confirmed that it stopped.`);
    throw error;
  } finally {
    signal.removeEventListener('abort', cancel);
    clearTimeout(patience);
    client.close();
  }
  const { status, result } = outcome;
  printer.message({ action, status, result }, `${action} ${status}`, result);
  if (status !== 'succeeded') throw new Error(`The goal of ${quote(action)} was ${status}.`);
  checkSuccess(action, result);
}

function checkSuccess(name: string, { success, message }: Message): void {
  if (success !== false) return;
  const reason = typeof message === 'string' && message !== '' ? `: ${message}` : '.';
  throw new Error(`${quote(name)} failed${reason}`);
}

function codecToPublish(session: Session, peer: Peer, topic: string, given?: string): Codec {
  const type =
    given ??
    offers(peer.connection, 'input').find(({ name, type }) => name === topic && type)?.type ??
    peer.publishers.get(topic)?.type ??
    COMMAND_SOURCES.get(topic.split('/')[0]) ??
    // A bridge lists a robot's inputs among its topics.
    (peer.connection.deviceType === 'bridge' ? peer.connection.getTopicCodec(topic)?.type : '');
  if (!type)
    throw new Error(`The type of ${quote(topic)} is not known. Write: pub TOPIC TYPE VALUE`);
  // The registry's refusal suggests a name.
  return findCodec(session, fullTypeName(type)) ?? session.network.registry.codec(type);
}

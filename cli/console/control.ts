// The console's side of docs/safety.md.
import { quote } from '../../worker/formats/problem.ts';
import type { ControlClient } from '../../worker/safety/control-client.ts';
import { findHindrance, holds, OPERATIONS, type Standing } from '../../worker/safety/messages.ts';
import type { Context, Peer } from './session.ts';
import { until } from './waiting.ts';
import { readSeconds, type Words } from './words.ts';

/** A terminal cannot tell when a key is let go, so its deadman is held for a short, stated time. */
const LONGEST_HOLD_SECONDS = 10;

function controlOf({ control, connection }: Peer): ControlClient {
  if (control.isOffered) return control;
  throw new Error(`${quote(connection.id)} has no lease, and obeys whoever reaches it.`);
}

export async function control({ session, givenMs }: Context, words: Words): Promise<void> {
  const word = words.optional()?.toLowerCase();
  const operation = OPERATIONS.find((known) => known === word);
  words.end();
  if (word && !operation) words.refuse(`${quote(word)} is none of ${OPERATIONS.join(', ')}`);
  const client = controlOf(operation === 'stop' ? session.connected() : session.commanded(givenMs));
  if (operation) {
    const { success, message } = await client.request(operation);
    if (!success) throw new Error(message);
    return session.printer.result({ safety: operation, message }, [message]);
  }
  const standing = await client.refresh();
  session.printer.result(standing, describe(standing));
}

export async function hold({ session, signal, givenMs }: Context, words: Words): Promise<void> {
  const text = words.required('SECONDS');
  const seconds = readSeconds(text);
  words.end();
  if (!(seconds <= LONGEST_HOLD_SECONDS))
    words.refuse(`${quote(text)} is not 0 to ${LONGEST_HOLD_SECONDS} seconds`);
  const peer = session.commanded(givenMs);
  const client = controlOf(peer);
  if (seconds === 0) return peer.letGo?.();
  const standing = await client.refresh();
  refuseIfHindered(standing);
  if (!standing.state.real) return;

  const release = client.holdDeadman();
  const timer = setTimeout(release, 1000 * seconds).unref();
  peer.letGo = () => {
    clearTimeout(timer);
    release();
  };
  if (!(await until(() => client.standing?.state.deadman === true, 1000 * seconds, signal)))
    throw new Error('The robot did not hear the deadman in time.');
}

/** The robot drops a message that it may not obey without a word, so this asks it first. */
export async function checkMayPublish({ control: client }: Peer): Promise<void> {
  if (!client.isOffered) return;
  const standing = await client.refresh();
  refuseIfHindered(standing);
  if (standing.state.real && !standing.state.deadman)
    throw new Error('The deadman is not held, so nothing was sent. Write "deadman SECONDS" first.');
}

function refuseIfHindered(standing: Standing): void {
  const { reason, step } = findHindrance(standing) ?? {};
  if (reason) throw new Error(step ? `${reason} Write "safety ${step}" first.` : reason);
}

function describe(standing: Standing): string[] {
  const { holder, asker, real, armed, deadman, stopped, stopped_by, warning } = standing.state;
  const whose = holds(standing) ? 'You have' : `${holder ? quote(holder) : 'Nobody'} has`;
  return [
    !standing.may_drive && 'You are watching only.',
    `${whose} control.`,
    asker && `${quote(asker)} asks for it.`,
    real && `The robot is real, and ${armed ? 'armed' : 'disarmed'}.`,
    deadman && 'The deadman is held.',
    stopped && `${quote(stopped_by)} pressed Stop.`,
    warning,
  ].filter((line): line is string => Boolean(line));
}

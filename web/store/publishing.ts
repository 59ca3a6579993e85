// What the Publish panel sends. Nothing here outlasts Stop, the link or the page's being in view.
import { create } from 'zustand';
import type { Codec } from '../../worker/messages/codec.ts';
import type { Message } from '../../worker/messages/definition.ts';
import { checkName } from '../../worker/network/names.ts';
import { checkMessageSize } from '../../worker/network/publisher.ts';
import { Publication, type PublicationStatus } from '../network/publish/publication.ts';
import { useDeadman } from '../safety/deadman.ts';
import { hindranceOf, needsDeadman } from '../safety/standing.ts';
import { node, usePeer } from './network.ts';
import { countOnlookers, onLinkEnd } from './topics.ts';

const MOST_TOPICS = 16;
const RATE_HZ = { min: 0.1, max: 100 };

interface PublishingState {
  statuses: PublicationStatus[];
  /** Why what was being sent no longer is. */
  ended?: string;
}

const publications = new Map<string, Publication>();

export const usePublishing = create<PublishingState>(() => ({ statuses: [] }));

function announce(): void {
  usePublishing.setState({ statuses: Array.from(publications.values(), ({ status }) => status) });
}

/** Once, or at `hz` in place of whatever the topic was repeating. Throws if it cannot. */
export function publish(topic: string, codec: Codec, message: Message, hz?: number): void {
  const name = checkName('a topic', topic);
  if (!usePeer.getState().open) throw new Error('There is no robot to publish to.');
  // The robot would drop it without a word.
  const hindrance = hindranceOf();
  if (hindrance) throw new Error(`${hindrance.reason} Nothing was sent.`);
  if (hz === undefined && needsDeadman() && !useDeadman.getState().held)
    throw new Error('The deadman is not held. Nothing was sent.');
  if (hz !== undefined && !(hz >= RATE_HZ.min && hz <= RATE_HZ.max))
    throw new RangeError(`The rate is from ${RATE_HZ.min} to ${RATE_HZ.max} Hz.`);
  // A message that cannot be sent is refused now, and not from a timer.
  checkMessageSize(codec.encodeShared(message));
  const held = publications.get(name)?.codec;
  if (held?.type !== codec.type || held.schema !== codec.schema) withdraw(name);
  let publication = publications.get(name);
  if (!publication) {
    if (publications.size >= MOST_TOPICS)
      throw new RangeError(`At most ${MOST_TOPICS} topics are published here. Withdraw one.`);
    const onlookers = (): number => countOnlookers(name);
    publication = new Publication(node, name, codec, { onlookers, onChange: announce });
    publications.set(name, publication);
  }
  usePublishing.setState({ ended: undefined });
  if (hz === undefined) publication.once(message);
  else publication.repeat(message, hz);
}

export function withdraw(topic: string): void {
  publications.get(topic)?.close();
  if (publications.delete(topic)) announce();
}

/** Withdraws every topic, with whatever repeats on it or waits for a listener. */
export function stopPublishing(reason = 'Stop was pressed'): void {
  const wasSending = [...publications.values()].some(({ isSending }) => isSending);
  for (const topic of publications.keys()) withdraw(topic);
  if (wasSending) usePublishing.setState({ ended: `Publishing ended because ${reason}.` });
}

onLinkEnd((replaced) => stopPublishing(replaced ? 'the robot changed' : 'the link was lost'));
globalThis.document?.addEventListener('visibilitychange', () => {
  if (document.hidden) stopPublishing('the page was hidden');
});

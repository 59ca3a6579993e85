// A link's running counts, as rates for the whole of it and for each carrier and stream.
import type { LinkStats } from '../../worker/network/raft/streams.ts';

type Carrier = LinkStats['carriers'][number];
type Stream = LinkStats['streams'][number];

/** "In" is from the robot. A figure that this end cannot know is absent. */
export interface Figures {
  roundTripMs?: number;
  /** In percent of packets, before any repair. */
  lossIn?: number;
  lossOut?: number;
  /** In kbit/s: of packets on a carrier and on the whole link, and of messages on a stream. */
  rateIn?: number;
  rateOut?: number;
  /** Packets a second: made up here by FEC, sent from here as FEC, and sent again by either end. */
  repaired?: number;
  repairsSent?: number;
  resent?: number;
  /** Messages a second. Only those that have a deadline and come in count as `inTime` or `missed`. */
  givenUp?: number;
  inTime?: number;
  missed?: number;
}

export interface Part {
  /** The same from sample to sample, and through a new subscription. */
  key: string;
  name: string;
  note: string;
  figures: Figures;
}

export interface Rates {
  whole: Part;
  carriers: Part[];
  streams: Part[];
}

export const WHOLE = 'whole';
const DIRECTIONS = { in: 'in', out: 'out', both: 'both ways' };

/** Sums a count over some carriers or streams, and gives its growth a second. */
type Rate<Item> = (items: readonly Item[], count: (item: Item) => number) => number;

function rateSince<Item extends { handle: number }>(before: Item[], seconds: number): Rate<Item> {
  const earlier = new Map(before.map((item) => [item.handle, item]));
  return (items, count) =>
    items.reduce((sum, item) => {
      const old = earlier.get(item.handle);
      return sum + Math.max(count(item) - (old ? count(old) : 0), 0) / seconds;
    }, 0);
}

const kilobits = (bytes: number): number => (8 * bytes) / 1000;

function traffic(carriers: Carrier[], rate: Rate<Carrier>): Figures {
  return {
    rateIn: kilobits(rate(carriers, ({ bytesReceived }) => bytesReceived)),
    rateOut: kilobits(rate(carriers, ({ bytesSent }) => bytesSent)),
  };
}

/** The two directions may go by different carriers. */
function estimates(outward?: Carrier, inward?: Carrier['inward']): Figures {
  const [out, back] = [outward, inward].map((way) => (way?.state === 'down' ? undefined : way));
  return {
    roundTripMs: (out ?? back)?.roundTripMs,
    lossIn: back && 100 * back.loss,
    lossOut: out && 100 * out.loss,
  };
}

function repairs(streams: Stream[], rate: Rate<Stream>): Figures {
  const timed = streams.filter(({ deadlineMs }) => deadlineMs < Infinity);
  return {
    repaired: rate(streams, ({ receiving }) => receiving.repaired),
    repairsSent: rate(streams, ({ sending }) => sending.repairs),
    resent: rate(streams, ({ sending, receiving }) => sending.resent + receiving.resent),
    givenUp: rate(streams, ({ sending, receiving }) => sending.dropped + receiving.givenUp),
    inTime: rate(timed, ({ receiving }) => receiving.messages),
    missed: rate(timed, ({ receiving }) => receiving.givenUp),
  };
}

function carrierPart(carrier: Carrier, rate: Rate<Carrier>): Part {
  const { name, state, inUse, inward } = carrier;
  const isDown = state === 'down' && (inward?.state ?? 'down') === 'down';
  return {
    key: `carrier ${name}`,
    name: name === 'port' ? 'rehearsed link' : name,
    note: isDown ? 'down' : inUse || inward?.inUse ? 'in use' : 'standby',
    figures: {
      ...estimates(carrier, inward),
      ...traffic([carrier], rate),
      repairsSent: rate([carrier], ({ repairsSent }) => repairsSent),
      resent: rate([carrier], ({ resent }) => resent),
    },
  };
}

/** All of a topic's subscriptions together. They have the round trip and loss of the carrier in use. */
function streamPart(key: string, streams: Stream[], rate: Rate<Stream>, way: Figures): Part {
  const [{ name, direction, deadlineMs }] = streams;
  const figures = { ...way, ...repairs(streams, rate) };
  if (direction === 'out') figures.lossIn = figures.repaired = undefined;
  else figures.rateIn = kilobits(rate(streams, ({ receiving }) => receiving.bytes));
  if (direction === 'in') figures.lossOut = figures.repairsSent = undefined;
  else figures.rateOut = kilobits(rate(streams, ({ sending }) => sending.bytes));
  const terms = deadlineMs < Infinity ? `${deadlineMs} ms` : 'reliable';
  return { key, name, note: `${DIRECTIONS[direction]}, ${terms}`, figures };
}

export function ratesBetween(before: LinkStats, now: LinkStats, seconds: number): Rates {
  const { carriers, streams } = now;
  const ofCarriers = rateSince(before.carriers, seconds);
  const ofStreams = rateSince(before.streams, seconds);
  const way = estimates(
    carriers.find(({ inUse }) => inUse),
    carriers.find(({ inward }) => inward?.inUse)?.inward,
  );
  const topics = new Map<string, Stream[]>();
  for (const stream of streams) {
    const key = `stream ${stream.name} ${stream.direction}`;
    topics.set(key, [...(topics.get(key) ?? []), stream]);
  }
  const figures = { ...way, ...traffic(carriers, ofCarriers), ...repairs(streams, ofStreams) };
  return {
    whole: { key: WHOLE, name: 'The whole link', note: '', figures },
    carriers: carriers.map((carrier) => carrierPart(carrier, ofCarriers)),
    streams: [...topics.keys()]
      .sort()
      .map((key) => streamPart(key, topics.get(key)!, ofStreams, way)),
  };
}

export function partsOf({ whole, carriers, streams }: Rates): Part[] {
  return [whole, ...carriers, ...streams];
}

/** In percent. NaN if no message with a deadline was due. */
export function missedShare({ inTime = 0, missed = 0 }: Figures): number {
  return (100 * missed) / (inTime + missed);
}

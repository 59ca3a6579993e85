// What the page and the robot's side send each other. Both read one machine's wall clock.
import type { Connection } from '../../worker/network/connection.ts';
import type { Network } from '../../worker/network/network.ts';
import { COMMAND_DEADLINE_MS } from '../../worker/network/topic.ts';

const TYPE = 'bench/msg/Stamped';
/** For the last messages to arrive. */
const SETTLE_MS = 1500;

export const FLOWS = {
  /** 4 Mbit/s. */
  bulk: { hz: 30, bytes: 16_667, deadlineMs: 250, queueSize: 5 },
  commands: { hz: 50, bytes: 40, deadlineMs: COMMAND_DEADLINE_MS, queueSize: 1 },
};
type Flow = keyof typeof FLOWS;

export interface Plan {
  address: string;
  raft: boolean;
  /** On the wall clock. */
  startMs: number;
  seconds: number;
}

export interface Heard {
  /** Of each message that the other end was to send. One that never came is `Infinity`. */
  delaysMs: number[];
  /** The latest that this end's own timer was. */
  stallMs: number;
  /** At the end, toward this end and away from it. */
  carriers: string;
}

interface Stamped {
  index: number;
  sent_ms: number;
  data: Uint8Array;
}

export const wallMs = (): number => performance.timeOrigin + performance.now();

const until = (timeMs: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, Math.ceil(timeMs - wallMs())));

export async function exchange(
  network: Network,
  [sends, hears]: [Flow, Flow],
  { address, raft, startMs, seconds }: Plan,
): Promise<Heard> {
  network.registry.add(TYPE, 'uint32 index\nfloat64 sent_ms\nuint8[] data');
  const connection = await network.connect(address, { raft });
  const node = network.createNode('bench');
  const { hz, bytes, deadlineMs, queueSize } = FLOWS[sends];
  const publisher = node.createPublisher<Stamped>(sends, TYPE, { deadlineMs, queueSize });
  const delaysMs = Array.from({ length: FLOWS[hears].hz * seconds }, () => Infinity);
  const hear = ({ index, sent_ms }: Stamped): number => (delaysMs[index] = wallMs() - sent_ms);
  node.createSubscriber(hears, TYPE, hear, { connection, queueSize: 1000 });

  const data = crypto.getRandomValues(new Uint8Array(bytes));
  let stallMs = 0;
  for (let index = 0; index < hz * seconds; index++) {
    const dueMs = startMs + (1000 * index) / hz;
    await until(dueMs);
    stallMs = Math.max(stallMs, wallMs() - dueMs);
    publisher.publish({ index, sent_ms: wallMs(), data });
  }
  const carriers = carriersOf(connection);
  await until(wallMs() + SETTLE_MS);
  network.close();
  return { delaysMs, stallMs, carriers };
}

function carriersOf(connection: Connection): string {
  const carriers = connection.getLinkStats()?.carriers;
  if (!carriers) return connection.state === 'open' ? 'no Raft' : connection.state;
  const inward = carriers.find((carrier) => carrier.inward?.inUse)?.name;
  return `${inward} in, ${carriers.find(({ inUse }) => inUse)?.name} out`;
}

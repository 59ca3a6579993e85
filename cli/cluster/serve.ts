// The worker's side of a cluster: it finds the trainings in Redis, and works for each that it can.
import type { Redis } from 'ioredis';
import { quote } from '../../worker/formats/problem.ts';
import type { RedisAddress } from './address.ts';
import { connect, rest, stayConnected, type Report } from './connection.ts';
import { TrainingKeys } from './keys.ts';
import { Shift, type Crew } from './shift.ts';
import { ownVersion, readAbout, type Presence } from './wire.ts';

const BEAT_MS = 500;

export interface Service extends Crew {
  address: RedisAddress;
  /** The names of the definitions that its runner has. */
  robots: readonly string[];
  report: Report;
  signal: AbortSignal;
  /** With the number of jobs done so far. */
  onBeat?: (done: number) => void;
}

interface Engagement {
  keys: TrainingKeys;
  /** A `Presence`. */
  note: string;
  /** Absent if the training was turned down. */
  shift?: Shift;
}

/** Until the signal. Gives the number of jobs done. Throws if Redis cannot be reached at first, or refuses. */
export async function serve(service: Service): Promise<number> {
  const { address, report, signal } = service;
  const first = await connect(address);
  report(`Connected to ${address.shown}. Waiting for a training.`);
  const engagements = new Map<string, Engagement>();
  let done = 0;

  const release = async (id: string): Promise<void> => {
    const { keys, note, shift } = engagements.get(id)!;
    engagements.delete(id);
    await shift?.end();
    done += shift?.done ?? 0;
    // BullMQ may have made keys again since the learner removed them.
    if (await keys.isAlive()) await Promise.all([keys.checkOut(note), keys.renew()]);
    else await keys.remove();
  };

  const beat = async (redis: Redis): Promise<void> => {
    const trainings = await TrainingKeys.list(redis);
    for (const [id, { keys, shift }] of engagements) {
      if (shift?.fault) throw shift.fault;
      if (trainings.has(id) || (await keys.isAlive())) continue;
      await release(id);
      if (shift) report(`Training ${id} has ended. Jobs done here: ${shift.done}.`);
    }
    for (const [id, about] of trainings) {
      if (!engagements.has(id)) engagements.set(id, engage(redis, id, about, service));
      const { keys, note } = engagements.get(id)!;
      await Promise.all([keys.checkIn(note), keys.renew()]);
    }
    const shifts = [...engagements.values()].flatMap(({ shift }) => shift ?? []);
    if (shifts.length > 0) service.onBeat?.(shifts.reduce((sum, shift) => sum + shift.done, done));
  };

  await stayConnected(first, service, async (redis) => {
    try {
      for (; !signal.aborted; await rest(BEAT_MS, signal)) await beat(redis);
    } finally {
      await Promise.allSettled([...engagements.keys()].map(release));
    }
  });
  return done;
}

function engage(redis: Redis, id: string, about: string, service: Service): Engagement {
  const { name, threads, report } = service;
  const keys = new TrainingKeys(redis, id);
  const refusal = objection(about, service.robots);
  const note = JSON.stringify({ name, threads, refusal } satisfies Presence);
  report(refusal ? `Taking no jobs of training ${id}: ${refusal}` : `Working for training ${id}.`);
  return { keys, note, shift: refusal ? undefined : new Shift(redis, keys, service) };
}

function objection(text: string, robots: readonly string[]): string | undefined {
  const { version = 'unknown', robot = '' } = readAbout(text) ?? {};
  if (version !== ownVersion())
    return `the learner is Sultana ${quote(version)}, and the worker ${quote(ownVersion())}. Run the same on both.`;
  if (robots.includes(robot)) return undefined;
  return `the worker has no definition of ${quote(robot)}. Start it with --definition FILE.`;
}

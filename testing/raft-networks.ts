// Two networks joined by Raft over a bad link, on a fake clock.
import { onTestFinished, vi } from 'vitest';
import { Coder } from '../worker/transport/coder.ts';
import { BadLink, type Impairment } from '../worker/transport/bad-link.ts';
import { hookPort } from './hook-port.ts';
import '../worker/network/raft/raft-link.ts';
import { seededRandom } from './numbers.ts';
import { network } from './networks.ts';

export const run = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);

/** Ports that keep to the fake clock, as real ones do not. */
export function fakePorts() {
  const targets = [new EventTarget(), new EventTarget()];
  return targets.map((own, side) => ({
    addEventListener: own.addEventListener.bind(own),
    postMessage(data: unknown) {
      void Promise.resolve().then(() =>
        targets[1 - side].dispatchEvent(new MessageEvent('message', { data })),
      );
    },
    start() {},
    close() {},
  }));
}

/** `ways.in` is toward the gui, and `ways.out` toward the robot. */
export async function joinedByRaft(impairment: Impairment = {}, options = {}, seed = 1) {
  await Coder.create();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  return joinByRaft(network('robot'), impairment, options, seed);
}

/** One more gui for the same robot. */
export async function joinByRaft(
  robot: ReturnType<typeof network>,
  impairment: Impairment,
  options = {},
  seed = 1,
) {
  const gui = network('gui');
  const signed = seededRandom(seed);
  const random = () => (signed() + 1) / 2;
  const ways = { in: new BadLink(impairment, random), out: new BadLink(impairment, random) };
  const [near, far] = fakePorts();
  const hooked = hookPort(near, (packet, direction, pass) => {
    const arrivalMs = ways[direction].pass(packet.length, performance.now());
    if (arrivalMs !== undefined) setTimeout(pass, Math.ceil(arrivalMs - performance.now()));
  });
  let isOpen = false;
  const both = Promise.all([
    gui.connect(hooked, { raft: true, ...options }),
    robot.accept(far, { raft: true }),
  ]).finally(() => (isOpen = true));
  while (!isOpen) await run(0.05);
  const [connection, accepted] = await both;
  return { robot, gui, connection, accepted, ways, far };
}

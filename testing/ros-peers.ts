// For unit tests of the ROS clients. What these open is closed when the test ends.
import { onTestFinished, vi } from 'vitest';
import { dialMessages } from '../cli/host/dial-messages.ts';
import type { Message } from '../worker/messages/definition.ts';
import { connectRos, type RosOptions } from '../worker/ros/connect.ts';
import type { RosPeer } from '../worker/ros/ros-peer.ts';
import type { ActionOptions, RosRobot } from './ros-robot.ts';

export const NEVER = new AbortController().signal;

export function until<T>(check: () => T): Promise<T> {
  return vi.waitFor(check, { timeout: 15_000, interval: 2 });
}

export async function served<Robot extends RosRobot>(starting: Promise<Robot>): Promise<Robot> {
  const robot = await starting;
  onTestFinished(() => robot.close());
  return robot;
}

export async function connect(
  { url }: { url: string },
  options: RosOptions = {},
  dial = dialMessages,
): Promise<RosPeer & { warnings: string[] }> {
  const peer = await connectRos(new URL(url), dial, NEVER, { silenceMs: 60_000, ...options });
  onTestFinished(() => peer.close());
  const warnings: string[] = [];
  peer.warned.add(({ message }) => warnings.push(message));
  return Object.assign(peer, { warnings });
}

/** The messages of a topic as they come, once the robot knows of the subscription. */
export async function listen(robot: RosRobot, peer: RosPeer, name: string): Promise<Message[]> {
  const messages: Message[] = [];
  peer.subscribe(name, (bytes) =>
    messages.push(peer.topics.get(name)!.layout.codec().decode(bytes)),
  );
  await until(() => {
    if (robot.subscriptions(name) === 0) throw new Error(`Nobody subscribes to ${name}.`);
  });
  return messages;
}

export async function call(
  peer: RosPeer,
  name: string,
  value = {},
  signal = NEVER,
): Promise<Message> {
  const { request, response } = peer.services.get(name)!;
  return response.codec().decode(await peer.call(name, request.codec().encode(value), signal));
}

/** Counts to `target`. It rejects a negative one, fails at 13, and for 0 waits to be canceled. */
export const COUNT: ActionOptions = {
  goal: 'int32 target',
  result: 'float64 total',
  feedback: 'int32 reached',
  accept: ({ target }) => Number(target) >= 0,
  async run({ target }, feedback, signal) {
    if (target === 13) throw new Error('Unlucky.');
    for (let reached = 0; reached <= Number(target); reached++) feedback({ reached });
    if (target === 0) await new Promise((resolve) => signal.addEventListener('abort', resolve));
    return { total: Number(target) / 2 };
  },
};

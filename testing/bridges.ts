// A bridge between a test robot and operators, all on a fake clock.
import { onTestFinished } from 'vitest';
import { fakeServer, pass, settled, fakeClock } from './guarded.ts';
import { addRover } from './ros-rover.ts';
import type { Message } from '../worker/messages/definition.ts';
import { Bridge, type BridgeOptions } from '../worker/bridge/bridge.ts';
import { MemoryRobot } from './memory-robot.ts';

export async function rig(
  options: Partial<BridgeOptions> = {},
  build: (robot: MemoryRobot) => void = addRover,
) {
  fakeClock();
  const robot = new MemoryRobot();
  build(robot);
  onTestFinished(() => robot.close());
  const { server, errors, join: joinServer } = await fakeServer();
  const bridge = new Bridge(server, { connect: robot.connect, ...options });
  await pass(1);

  async function join(...access: Parameters<typeof joinServer>) {
    const peer = await joinServer(...access);
    const { node, connection, control, network } = peer;
    const publishers = new Map<string, ReturnType<typeof node.createPublisher>>();
    function publisher(topic: string, type: string) {
      if (!publishers.has(topic)) publishers.set(topic, node.createPublisher(topic, type));
      return publishers.get(topic)!;
    }
    /** Publishes it twenty times a second, until what it returns is called. */
    function repeat(topic: string, type: string, message: object): () => void {
      const made = publisher(topic, type);
      const timer = setInterval(() => {
        if (node.context.network.directory.topics.has(topic)) made.publish(message);
      }, 50);
      return () => clearInterval(timer);
    }
    return {
      ...peer,
      publisher,
      repeat,
      push: (...axes: number[]) => repeat('joy/gui', 'sensor_msgs/msg/Joy', { axes }),
      /** Takes control, arms and holds the deadman. Gives the function that lets go of that. */
      async arm() {
        await settled(control.takeAndArm());
        const letGo = control.holdDeadman();
        await pass(60);
        return letGo;
      },
      listen: () => peer.call('set_listen', { data: `joy/gui<&>${network.id}` }),
      watch(topic: string) {
        const heard: Message[] = [];
        const subscriber = node.createSubscriber(topic, undefined, (one) => heard.push(one), {
          connection,
        });
        const close = { value: () => subscriber.close() };
        return Object.defineProperty(heard, 'close', close) as Message[] & { close(): void };
      },
    };
  }
  return { robot, bridge, server, errors, join };
}

/** An operator who is driving forward at full stick. */
export async function driving(...setup: Parameters<typeof rig>) {
  const made = await rig(...setup);
  const operator = await made.join();
  const letGo = await operator.arm();
  await operator.listen();
  const stopPushing = operator.push(1, 0, 0);
  await pass(1200);
  return { ...made, operator, letGo, stopPushing };
}

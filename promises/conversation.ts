// Two ends of a connection that use every part of the protocol once, for wire.test.ts.
import type { Port } from '../worker/network/link.ts';
import type { Network } from '../worker/network/network.ts';

const ADD = 'demo/srv/Add';
const NOTE = 'std_msgs/msg/String';

export async function arm(network: Network, port: Port): Promise<void> {
  network.registry.add(ADD, 'int32 a\nint32 b\n---\nint32 sum');
  const node = network.createNode('adder');
  const note = node.createPublisher('note', NOTE, { latched: true });
  note.publish({ data: 'ready' });
  node.createService<{ a: number; b: number }>('add', ADD, ({ a, b }) => {
    if (a < 0) throw new Error('Too small.');
    return { sum: a + b };
  });
  await network.accept(port);
}

/** Gives what it learned. */
export async function panel(network: Network, port: Port): Promise<unknown[]> {
  const connection = await network.connect(port);
  const node = network.createNode('panel');
  const note = await new Promise((hear) => {
    const subscriber = node.createSubscriber(
      'note',
      NOTE,
      (message) => {
        subscriber.close();
        hear(message);
      },
      { connection },
    );
  });
  const add = node.createClient('add', undefined, { connection });
  const patient = { timeoutMs: 60_000 };
  const sum = await add.call({ a: 2, b: 3 }, patient);
  return [note, sum, await add.call({ a: -1 }, patient).catch(({ code }) => code as string)];
}

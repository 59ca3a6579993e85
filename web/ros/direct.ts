// A connection straight to a ROS 2 robot's own server. Its worker is fetched when one is first tried.
import { type Remote as Proxied, transfer, wrap } from 'comlink';
import type { Connection } from '../../worker/network/connection.ts';
import type {
  DirectFailure,
  DirectOptions,
  DirectRobot,
} from '../../worker/studio/direct-robot.ts';
import { network } from '../store/network.ts';

export type Direct = Proxied<DirectRobot>;

/** The worker ends with the connection. */
export async function connectDirectly(
  options: DirectOptions,
): Promise<{ connection: Connection; direct: Direct } | DirectFailure> {
  const worker = new Worker(new URL('../../worker/ros.worker.ts', import.meta.url), {
    type: 'module',
  });
  const direct = wrap<DirectRobot>(worker);
  const { port1, port2 } = new MessageChannel();
  const unloaded = new Promise<DirectFailure>((resolve) =>
    worker.addEventListener('error', () =>
      resolve({ code: 'failed', message: 'The studio’s ROS 2 worker did not load.' }),
    ),
  );
  const failure = await Promise.race([direct.open(options, transfer(port2, [port2])), unloaded]);
  if (failure) {
    worker.terminate();
    return failure;
  }
  const connection = await network.connect(port1);
  const stop = connection.onChange(() => {
    if (connection.state !== 'closed') return;
    stop();
    void direct.close().finally(() => worker.terminate());
  });
  return { connection, direct };
}

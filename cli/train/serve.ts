// --serve: the training as a node, for the studio or the console to watch.
import type { Scene } from '../../worker/formats/load-world.ts';
import type { Trainer } from '../../worker/learning/mpcnet/trainer.ts';
import { TRAINING_DEVICE, TRAINING_ENDPOINTS } from '../../worker/learning/training/messages.ts';
import { TrainingNode } from '../../worker/learning/training/training-node.ts';
import type { Connection } from '../../worker/network/connection.ts';
import { NetworkError } from '../../worker/network/errors.ts';
import type { Gate } from '../../worker/network/gate.ts';
import { Network } from '../../worker/network/network.ts';
import { PARAMETER_ENDPOINTS } from '../../worker/network/parameter-messages.ts';
import { ParameterContainer } from '../../worker/parameters/container.ts';
import { UsageError, type Arguments, type Option } from '../command.ts';
import { nodeHost } from '../host/node-host.ts';
import { LISTENING_OPTIONS, readListening, serve } from '../listening.ts';
import type { Terminal } from '../terminal.ts';

export const SERVE_OPTIONS: Option[] = [
  { name: 'serve', help: 'Let the studio connect, to watch, pause and try the training' },
  ...LISTENING_OPTIONS,
];

const READS: string[] = [TRAINING_ENDPOINTS.policy.name, PARAMETER_ENDPOINTS.get.name];
const watches = ({ access }: Connection): boolean => access?.role === 'watch';

/** A training moves nothing, so its `stop` is not for watchers as a robot's is. */
const WATCHERS_ONLY_READ: Gate = {
  call(from, service, call) {
    if (!watches(from) || READS.includes(service.endpoint.name)) return service.call(call);
    throw new NetworkError('failed', 'This device is paired only to watch.');
  },
  admits: (from) => !watches(from),
  isUrgent: () => false,
};

/** Whether to serve. A mistake in the options is refused before the training starts. */
export function readServing(args: Arguments): boolean {
  if (args.options.has('serve')) return Boolean(readListening(args));
  const stray = LISTENING_OPTIONS.find(({ name }) => args.options.has(name));
  if (stray) throw new UsageError(`--${stray.name} needs --serve.`);
  return false;
}

/** A checkpoint's robot has no meshes to be drawn with. Ours lends those that it refers to. */
export function withMeshesOf(own: Scene | undefined, bare: Scene | undefined): Scene | undefined {
  if (own?.kind !== 'robot' || bare?.kind !== 'robot' || own.model.name !== bare.model.name)
    return bare;
  return { kind: 'robot', model: { ...bare.model, meshes: own.model.meshes } };
}

/** Serves while `work` runs the trainer. A finished policy stays on offer until its watchers have gone. */
export async function serveDuring(
  work: () => Promise<void>,
  { trainer, looks, args }: { trainer: Trainer; looks?: Scene; args: Arguments },
  terminal: Terminal,
): Promise<void> {
  const network = new Network({
    id: TRAINING_DEVICE,
    deviceType: TRAINING_DEVICE,
    host: nodeHost,
    parameters: new ParameterContainer(),
    onError: (error) => terminal.report(`warning: ${error.message}`),
  });
  try {
    network.setGate(WATCHERS_ONLY_READ);
    const node = new TrainingNode(network, trainer, looks);
    const { address } = await serve(network, args, terminal, { webRtc: false });
    terminal.report(`Watch it from the studio's Train layout, at ${address}`);
    await work().catch((error: unknown) => {
      node.fail(error);
      throw error;
    });
    await linger(network, terminal);
  } finally {
    network.close();
  }
}

async function linger(network: Network, terminal: Terminal): Promise<void> {
  const watcher = () => network.getConnections().find(({ state }) => state === 'open');
  if (watcher()) terminal.report('Serving the policy until the studio leaves. Ctrl+C stops it.');
  for (let connection; (connection = watcher());)
    await new Promise<void>((resolve) => {
      const stop = connection.onChange(() => resolve(stop()));
    });
}

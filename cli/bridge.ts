import { Bridge } from '../worker/bridge/bridge.ts';
import { guessProfile } from '../worker/bridge/profile/guess.ts';
import { formatProfile } from '../worker/bridge/profile/profile.ts';
import { formatRaisinSettings } from '../worker/bridge/profile/raisin-settings.ts';
import { FoxgloveGateway } from '../worker/gateway/gateway.ts';
import { addressOf } from '../worker/network/link.ts';
import { Network } from '../worker/network/network.ts';
import { connectRos, type RosOptions } from '../worker/ros/connect.ts';
import type { RosPeer } from '../worker/ros/ros-peer.ts';
import { withinMs } from '../worker/ros/session.ts';
import { logStatus } from './bridge/log.ts';
import {
  BRIDGE_OPTIONS,
  last,
  readAllowed,
  readCommandTimeoutMs,
  readProfileChoice,
  readRosOptions,
  readUpstream,
  UPSTREAM_OPTION,
} from './bridge/options.ts';
import { openPackages } from './bridge/packages.ts';
import { UsageError, type Arguments, type Command } from './command.ts';
import { dialMessages } from './host/dial-messages.ts';
import { nodeHost } from './host/node-host.ts';
import { LISTENING_OPTIONS, readListening, serve, WEBRTC_OPTIONS } from './listening.ts';
import type { Terminal } from './terminal.ts';
import { serveVideo } from './video/serve-video.ts';

const CONNECT_MS = 15_000;
/** A closed terminal sends the last of these. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const bridge: Command = {
  name: 'bridge',
  summary: 'Put a ROS 2 robot on the network, for the studio to watch and drive',
  options: [
    UPSTREAM_OPTION,
    ...LISTENING_OPTIONS,
    ...WEBRTC_OPTIONS,
    { name: 'id', value: 'NAME', help: 'Its name on the network; bridge by default' },
    ...BRIDGE_OPTIONS,
  ],

  async run(args, terminal) {
    const { options } = args;
    if (options.has('print-profile') || options.has('print-raisin-settings'))
      return print(args, terminal);
    const url = readUpstream(args);
    if (!url) throw new UsageError('--upstream is missing.');
    if (options.has('raisin-ip'))
      throw new UsageError('--raisin-ip is for --print-raisin-settings.');
    readListening(args);
    const upstream = readRosOptions(args);
    const settings = {
      ...readProfileChoice(args),
      allow: readAllowed(args),
      commandTimeoutMs: readCommandTimeoutMs(args),
      readOnly: options.has('read-only'),
      readAsset: await openPackages(options.get('packages') ?? []),
    };

    const network = new Network({
      id: last(args, 'id') ?? 'bridge',
      deviceType: 'bridge',
      host: nodeHost,
      discovery: true,
      onError: (error) => terminal.report(`warning: ${error.message}`),
    });
    try {
      const made = new Bridge(network, {
        ...settings,
        address: addressOf(url),
        connect: (signal) => connect(url, upstream, signal),
      });
      serveVideo(network, { report: (line) => terminal.report(line) });
      const gateway = new FoxgloveGateway(network);
      const { address } = await serve(network, args, terminal, { tcp: true, gateway });
      closeOnSignals(made, network);
      terminal.print([address]);
      terminal.report(`${network.id} is listening. Connect from the studio. Ctrl+C stops it.`);
      const log = logStatus(terminal);
      log(made.status);
      made.statusChanged.add(log);
    } catch (error) {
      network.close();
      throw error;
    }
  },
};

function connect(url: URL, options: RosOptions, signal?: AbortSignal): Promise<RosPeer> {
  return withinMs(CONNECT_MS, signal, (limit) => connectRos(url, dialMessages, limit, options));
}

/** The robot is sent its zero before the process ends, however often it is told to. */
function closeOnSignals(made: Bridge, network: Network): void {
  const close = (): void => void made.close().finally(() => network.close());
  for (const signal of SIGNALS) process.on(signal, close);
  // After a crash, one zero is all that there is time for.
  process.once('exit', () => network.close());
}

async function print(args: Arguments, terminal: Terminal): Promise<void> {
  const forRaisin = args.options.has('print-raisin-settings');
  const { profile: given, ...hints } = readProfileChoice(args);
  if (forRaisin) hints.interface ??= 'raibo';
  const url = readUpstream(args);
  const peer = url && !given ? await connect(url, readRosOptions(args)) : undefined;
  const { profile, doubt } = given ? { profile: given } : guessProfile(peer, hints);
  peer?.close();
  if (peer && doubt) terminal.report(`warning: ${doubt.message}`);
  const text = forRaisin
    ? formatRaisinSettings(profile, last(args, 'raisin-ip'))
    : formatProfile(profile);
  terminal.print(text.trimEnd().split('\n'));
}

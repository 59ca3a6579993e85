// Finds out whether an address is one of our own servers or a ROS 2 robot's, and connects to it.
import { parseAddress } from '../../worker/network/address.ts';
import type { Connection } from '../../worker/network/connection.ts';
import { NetworkError } from '../../worker/network/errors.ts';
import { diagnose } from '../pairing/diagnosis.ts';
import { type ConnectFailure, isSilence } from '../store/dialing.ts';
import { network, TIMEOUT_MS } from '../store/network.ts';
import type { LinkOptions } from '../store/recent-robots.ts';
import { connectDirectly, type Direct } from './direct.ts';
import { explainDirectFailure } from './failures.ts';
import { restoreProfile } from './saved-profiles.ts';

export type Dialed =
  | { connection: Connection; direct?: Direct }
  /** Text is the address at which to dial the same robot instead. */
  | { failure: ConnectFailure | string; isSilence: boolean };

/** Ours comes first, since our servers speak Foxglove too and are better reached over Raft. */
export async function dialRobot(address: string, options: LinkOptions): Promise<Dialed> {
  const { reconnect, compression, connectTimeoutMs, protocol } = options;
  let error: unknown;
  if (!protocol) {
    try {
      const settings = { reconnect, compression, connectTimeoutMs, raft: true };
      return { connection: await network.connect(address, settings) };
    } catch (thrown) {
      error = thrown;
    }
  }
  const code = error instanceof NetworkError ? error.code : undefined;
  const url = parseAddress(address).href;
  const timeoutMs = connectTimeoutMs ?? TIMEOUT_MS;
  // A ROS 2 server turns our protocol down at once.
  const tried =
    code === 'timeout' || code === 'unpaired'
      ? { code, message: '' }
      : await connectDirectly({ url, protocol, timeoutMs, reconnect });
  if ('connection' in tried) {
    await restoreProfile(address, tried.direct);
    return tried;
  }
  const failure =
    code === 'unpaired' ? undefined : explainDirectFailure(address, tried, location, protocol);
  if (failure) return { failure, isSilence: tried.code !== 'protocol' && tried.code !== 'ours' };
  return { failure: await diagnose(address, error, location), isSilence: isSilence(error) };
}

import { parseAddress } from '../../worker/network/address.ts';
import { isEncrypted, isLoopbackHost } from '../../worker/network/admission.ts';
import type { RosProtocol } from '../../worker/ros/ros-peer.ts';
import type { DirectFailure } from '../../worker/studio/direct-robot.ts';
import type { ConnectFailure, Page } from '../store/dialing.ts';
import { ROS_PROTOCOLS } from './protocols.ts';

const BRIDGE = 'run “sultana bridge” on the robot and open its address';

/**
 * Why a direct connection failed. Nothing where the address shows no sign of being a ROS 2
 * server's, so that what is known of our own servers is said instead.
 */
export function explainDirectFailure(
  address: string,
  { code, message }: DirectFailure,
  page: Page,
  protocol?: RosProtocol,
): ConnectFailure | undefined {
  const url = parseAddress(address);
  if (code === 'ours') {
    const remedies = ['Set Protocol to Automatic.'];
    return protocol && { cause: `${address} is a Sultana robot or bridge.`, remedies };
  }
  if (code === 'protocol') {
    const [cause, ...remedies] = message.split(/(?<=\.) (?=[A-Z])/);
    return { cause, remedies };
  }
  const expected = protocol
    ? ROS_PROTOCOLS[protocol]
    : Object.values(ROS_PROTOCOLS).find(({ port }) => String(port) === url.port);
  if (!expected) return undefined;
  if (code === 'failed')
    return { cause: message, remedies: ['Connect again, or reload the page.'] };

  const check = `Check the address, and that ${expected.server} is running there. Its usual port is ${expected.port}.`;
  if (isEncrypted(url) && code !== 'timeout') {
    const trust = `Open https://${url.host} in this browser once, and see whether it trusts the certificate.`;
    return {
      cause: `This browser refused the certificate of ${url.host}, or nothing answers there.`,
      remedies: [trust, check],
    };
  }
  if (!isEncrypted(url) && page.protocol === 'https:' && !isLoopbackHost(url.hostname)) {
    return {
      cause: `Browsers block ws://${url.host} from an https page, as mixed content.`,
      remedies: [`Open the studio over http, serve ${expected.server} as wss://, or ${BRIDGE}.`],
    };
  }
  const cause =
    code === 'timeout' ? `${address} did not answer in time.` : `Cannot reach ${address}.`;
  return { cause, remedies: [check] };
}

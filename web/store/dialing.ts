// The addresses that a page can dial, and what to do when it cannot.
import { quote } from '../../worker/formats/problem.ts';
import { parseAddress, WEBSOCKET_PORT } from '../../worker/network/address.ts';
import { isLoopbackHost, withoutTokens } from '../../worker/network/admission.ts';
import { NetworkError, toError } from '../../worker/network/errors.ts';
import { addressOf } from '../../worker/network/link.ts';
import { tokenIn } from '../../worker/network/route.ts';

export const DEFAULT_ADDRESS = `localhost:${WEBSOCKET_PORT}`;

export interface ConnectFailure {
  cause: string;
  remedies: string[];
  /** The address of a robot that wants a code. */
  pairWith?: string;
  /** Where a robot explains how to trust its certificate. */
  trustPage?: string;
}

const STARTERS = {
  robot: '“sultana robot” starts a simulated one.',
  training: '“sultana train --serve” starts one.',
};

export type Page = Pick<URL, 'protocol' | 'hostname' | 'origin'>;

const isLoopback = ({ hostname }: Page): boolean => isLoopbackHost(hostname);

/** The shortest text that means the same address, or why a page cannot dial it. */
export function readAddress(typed: string, usualPort?: number): string | ConnectFailure {
  let url: URL;
  try {
    // A secure robot prints the address of its pages, and its socket is there too.
    url = parseAddress(typed.replace(/^\s*https:(\/\/[^/#]*)\/?(#.*)?$/i, 'wss:$1'), usualPort);
  } catch {
    const remedies = ['Write HOST, HOST:PORT, ws://HOST:PORT or wss://HOST:PORT.'];
    return { cause: `${quote(withoutTokens(typed.trim()))} is not a robot’s address.`, remedies };
  }
  if (!url.protocol.startsWith('ws')) {
    const remedies = ['Give the robot’s WebSocket address, which “sultana robot” prints.'];
    return { cause: 'A browser cannot connect over TCP.', remedies };
  }
  if (url.username || url.password)
    return { cause: 'An address takes no user name or password.', remedies: ['Leave them out.'] };
  if (tokenIn(url))
    return {
      cause: 'The studio takes no token in an address.',
      remedies: ['Leave it out, and pair with a code.'],
    };
  return url.port && url.href === `ws://${url.host}/` ? url.host : addressOf(url);
}

/** Whether a failure to connect is only that nothing answered. */
export function isSilence(error: unknown): boolean {
  return !(error instanceof NetworkError) || ['unavailable', 'timeout'].includes(error.code);
}

/** A browser does not say why a socket failed, so this lists the causes that could apply. */
export function explainFailure(
  address: string,
  thrown: unknown,
  page: Page,
  peer: keyof typeof STARTERS = 'robot',
): ConnectFailure {
  const error = toError(thrown);
  const code = error instanceof NetworkError ? error.code : 'unavailable';
  if (code === 'unpaired') {
    const remedies = [`“sultana pair” on the ${peer}’s machine makes a code.`];
    if (peer === 'training') remedies.push('Enter it under the source button, with this address.');
    const [cause] = error.message.split(/(?<=\.) /);
    return { cause, remedies, pairWith: address };
  }
  if (!isSilence(error)) {
    const remedies = [`Check that this port is a ${peer}’s, and that both ends are up to date.`];
    return { cause: `${address} answered, but not as a ${peer}. ${error.message}`, remedies };
  }
  const url = parseAddress(address);
  const far = !isLoopback(url);
  const remedies = [
    `Check the address, and that the ${peer} is running. ${STARTERS[peer]}`,
    far &&
      `A ${peer} on another machine must be started with --host, or it listens only to its own.`,
    !isLoopback(page) && `To admit this page, start the ${peer} with --allow-origin ${page.origin}`,
    far &&
      page.protocol === 'https:' &&
      url.protocol === 'ws:' &&
      'Browsers keep an https page from dialing ws://. Use wss://, or open the robot’s own address.',
  ];
  return {
    cause: code === 'timeout' ? `${address} did not answer in time.` : `Cannot reach ${address}.`,
    remedies: remedies.filter((remedy) => remedy !== false),
  };
}

import { parseAddress } from '../../worker/network/address.ts';
import { askServer, pagesOf, REFUSALS, TOKEN } from '../../worker/network/admission.ts';
import type { ConnectFailure } from '../store/dialing.ts';
import { keepPairing } from './tokens.ts';

const TIMEOUT_MS = 15_000;

const SYSTEMS: [RegExp, string][] = [
  [/iPhone/, 'iPhone'],
  [/iPad/, 'iPad'],
  [/Android.*Mobile/, 'Android phone'],
  [/Android/, 'Android tablet'],
  [/CrOS/, 'Chromebook'],
  [/Macintosh/, 'Mac'],
  [/Windows/, 'Windows PC'],
  [/Linux/, 'Linux PC'],
];

/** What others will see when this device has control. */
export function guessDeviceName({ userAgent, maxTouchPoints }: Navigator = navigator): string {
  const name = SYSTEMS.find(([pattern]) => pattern.test(userAgent))?.[1] ?? 'Browser';
  // An iPad says that it is a Mac.
  return name === 'Mac' && maxTouchPoints > 1 ? 'iPad' : name;
}

/** Trades a code for a token and keeps that, or says why not. */
export async function pair(
  address: string,
  code: string,
  name: string,
): Promise<ConnectFailure | undefined> {
  const url = parseAddress(address);
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const verdict = await askServer(pagesOf(url), 'pair', { code, device: name }, signal);
  const { refusal, token = '', role, device } = verdict ?? {};
  if (TOKEN.test(token) && (role === 'watch' || role === 'drive')) {
    keepPairing({ robot: url.origin, token, role, device: String(device) });
    return undefined;
  }
  const { cause, remedy } = refusal
    ? REFUSALS[refusal]
    : { cause: `${address} did not answer.`, remedy: 'Check the network, and try again.' };
  return { cause, remedies: [remedy.replace(/"(.*?)"/g, '“$1”')], pairWith: address };
}

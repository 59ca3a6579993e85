// A browser does not say why a socket failed. What the same port says over HTTP often does.
import { parseAddress } from '../../worker/network/address.ts';
import {
  askServer,
  isEncrypted,
  isLoopbackHost,
  REFUSALS,
  ROUTES,
  type Verdict,
} from '../../worker/network/admission.ts';
import { NetworkError } from '../../worker/network/errors.ts';
import { type ConnectFailure, explainFailure, type Page } from '../store/dialing.ts';

const PROBE_MS = 2000;

/** `unreadable` is an answer that the browser keeps from this page. */
export type Probe = (origin: string) => Promise<Verdict | 'unreadable' | undefined>;

const probeByFetch: Probe = async (origin) => {
  const signal = AbortSignal.timeout(PROBE_MS);
  const verdict = await askServer(origin, 'admission', {}, signal);
  if (verdict) return verdict;
  return fetch(origin + ROUTES.admission, { method: 'POST', mode: 'no-cors', signal }).then(
    () => 'unreadable',
    () => undefined,
  );
};

/** Why an address could not be dialed, or the `wss://` address of the same robot to dial instead. */
export async function diagnose(
  address: string,
  error: unknown,
  page: Page,
  probe = probeByFetch,
): Promise<ConnectFailure | string> {
  const general = explainFailure(address, error, page);
  if (error instanceof NetworkError && error.code !== 'unavailable') return general;
  const url = parseAddress(address);
  const encrypted = isEncrypted(url);
  const host = `${url.hostname}:${url.port || (encrypted ? 443 : 80)}`;
  const isMixed = page.protocol === 'https:' && !isLoopbackHost(url.hostname);
  const trustPage = `http://${host}${ROUTES.trust}`;
  const trust = 'Trust the robot’s CA on this device, and check that both clocks are right.';
  const [plain, secure] = await Promise.all([probe(`http://${host}`), probe(`https://${host}`)]);
  const heard = [secure, plain].find((answer) => typeof answer === 'object');

  if (heard?.refusal === 'host' || heard?.refusal === 'crowded') {
    const { cause, remedy } = REFUSALS[heard.refusal];
    return { cause, remedies: [remedy] };
  }
  if (typeof secure === 'object') return encrypted ? general : `wss://${host}`;
  if (heard?.refusal === 'plain')
    return {
      cause: `This browser refuses the certificate of ${host}.`,
      remedies: [trust],
      trustPage,
    };
  if (heard && encrypted)
    return { cause: `${host} does not use TLS.`, remedies: [`Dial ws://${host}.`] };
  if (!heard && (plain ?? secure) && !isLoopbackHost(page.hostname))
    return {
      cause: `${host} answers, but does not admit this page.`,
      remedies: [
        `Open the robot’s own address, or start it with --allow-origin ${page.origin}`,
        'Check too that this port is a robot’s.',
      ],
    };
  if (isMixed && !encrypted && !secure)
    return {
      cause: `Browsers block ws://${host} from an https page, as mixed content.`,
      remedies: [
        `Open the robot’s own address, https://${host}, or dial wss://${host} once this device trusts it.`,
        'If this browser allows it, check the address, and that the robot is running.',
      ],
      trustPage,
    };
  // From an https page, a refused certificate cannot be told from silence.
  if (!encrypted || !isMixed) return general;
  const remedies = [...general.remedies, `The browser may have refused its certificate. ${trust}`];
  return { ...general, remedies, trustPage };
}

// What a robot's port answers over HTTP: the studio, pairing, and the page about its CA.
import { X509Certificate } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ADMISSION_VERSION, ROUTES, type Verdict } from '../../worker/network/admission.ts';
import { refuseRequest, sendFile, sendText, setCommonHeaders } from '../host/static-server.ts';
import type { Gatekeeper } from './gatekeeper.ts';
import { SECURITY_LIMITS } from './limits.ts';
import { TRUST_POLICY, trustPage } from './trust-page.ts';

/** By this the studio knows that its own origin is a robot. */
const MARK = '<meta name="sultana-served" content="1" />';

/** `site` is the folder of the built studio. */
export async function answer(
  gatekeeper: Gatekeeper,
  site: string | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  setCommonHeaders(response);
  const [path] = (request.url ?? '/').split('?', 1);
  const refusal = gatekeeper.screen(request);
  const asks = request.method === 'POST' && [ROUTES.admission, ROUTES.pair].includes(path);
  if (asks && refusal !== 'origin') {
    const verdict = refusal
      ? { sultana: ADMISSION_VERSION, refusal }
      : await judge(gatekeeper, path, request);
    return sendVerdict(request, response, verdict);
  }
  if (refusal) return refuseRequest(response, refusal);

  const authority = gatekeeper.security?.identity.authority;
  if (gatekeeper.security && path === ROUTES.trust) {
    response.setHeader('Content-Security-Policy', TRUST_POLICY);
    return sendText(response, 200, trustPage(request.headers.host!, authority), 'text/html');
  }
  if (authority && path === ROUTES.authority) {
    // With this type and no disposition, iPadOS offers to install it.
    response.writeHead(200, { 'Content-Type': 'application/x-x509-ca-cert' });
    return void response.end(new X509Certificate(authority).raw);
  }
  if (gatekeeper.isExposed(request.socket, request))
    return void response.writeHead(302, { Location: ROUTES.trust }).end();
  if (site) return sendFile(site, request, response, MARK);
  sendText(response, 426, 'This is a robot. Connect to it from the Sultana studio or console.\n');
}

async function judge(
  gatekeeper: Gatekeeper,
  path: string,
  request: IncomingMessage,
): Promise<Verdict> {
  const fields = await readFields(request);
  const text = (name: string): string => (typeof fields[name] === 'string' ? fields[name] : '');
  if (path === ROUTES.pair) return gatekeeper.pair(request, text('code'), text('device'));
  return gatekeeper.ask(request, text('token'));
}

/** A body that is no JSON object has none. One that is too long ends the connection. */
async function readFields(request: IncomingMessage): Promise<Record<string, unknown>> {
  let body = Buffer.alloc(0);
  for await (const piece of request as AsyncIterable<Buffer>) {
    body = Buffer.concat([body, piece]);
    if (body.length > SECURITY_LIMITS.requestBytes) throw new RangeError('The body is too long.');
  }
  try {
    return Object(JSON.parse(body.toString())) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** A refusal is an answer to the question, and so a success of HTTP, unless it is of the Host. */
function sendVerdict(request: IncomingMessage, response: ServerResponse, verdict: Verdict): void {
  const { origin } = request.headers;
  if (origin) response.setHeader('Access-Control-Allow-Origin', origin);
  response.setHeader('Cache-Control', 'no-store');
  const status = verdict.refusal === 'host' ? 403 : 200;
  sendText(response, status, JSON.stringify(verdict), 'application/json');
}

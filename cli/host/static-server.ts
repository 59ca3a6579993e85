import { createReadStream } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { refused } from '../../worker/network/admission.ts';
import { Gatekeeper } from '../security/gatekeeper.ts';
import { chooseEncoding, compressed } from './compressed-files.ts';
import { SITE_POLICY } from './site-policy.ts';

const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.json', 'application/json'],
  ['.webmanifest', 'application/manifest+json'],
  ['.wasm', 'application/wasm'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.ico', 'image/x-icon'],
  ['.woff2', 'font/woff2'],
]);

/** The build names these after their contents. */
const HASHED = /^\/assets\/[\w.-]+-[\w-]{8}\.\w+$/;

/**
 * Serves the files under `root` and nothing else, to those who name this machine or one of the
 * `publicHosts`. It does not listen until told to.
 */
export function createStaticServer(root: string, publicHosts: readonly string[] = []): Server {
  const gatekeeper = new Gatekeeper({ publicHosts });
  return createServer((request, response) => {
    setCommonHeaders(response);
    const refusal = gatekeeper.screen(request);
    if (refusal) return refuseRequest(response, refusal);
    // The client hung up, or a rebuild took the file away halfway.
    sendFile(root, request, response).catch(() => response.destroy());
  });
}

export function setCommonHeaders(response: ServerResponse): void {
  response.setHeader('Cache-Control', 'no-cache');
  response.setHeader('Content-Security-Policy', SITE_POLICY);
  response.setHeader('Referrer-Policy', 'same-origin');
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('X-Frame-Options', 'DENY');
}

export function sendText(
  response: ServerResponse,
  status: number,
  text: string,
  type = 'text/plain',
): void {
  response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(text);
}

export function refuseRequest(response: ServerResponse, refusal: 'origin' | 'host'): void {
  sendText(response, 403, `${refused(refusal).message}\n`);
}

/** `mark` is HTML for the head of a page. */
export async function sendFile(
  root: string,
  request: IncomingMessage,
  response: ServerResponse,
  mark?: string,
): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    return;
  }
  const file = await findFile(root, request.url ?? '/').catch(() => undefined);
  if (!file) return sendText(response, 404, 'Not found\n');
  if (mark && extname(file.path) === '.html') {
    const page = await readFile(file.path, 'utf8');
    return sendText(response, 200, page.replace('</head>', `${mark}</head>`), 'text/html');
  }
  // A reload over a poor link must not fetch the studio again.
  if (HASHED.test(request.url!)) response.setHeader('Cache-Control', 'max-age=31536000, immutable');
  response.setHeader('ETag', file.tag).setHeader('Vary', 'Accept-Encoding');
  if (request.headers['if-none-match']?.includes(file.tag))
    return void response.writeHead(304).end();

  const encoding = chooseEncoding(file.path, file.size, request.headers['accept-encoding']);
  const body = encoding && (await compressed(file.path, file.tag, encoding));
  response.writeHead(200, {
    'Content-Type': CONTENT_TYPES.get(extname(file.path)) ?? 'application/octet-stream',
    'Content-Length': body?.length ?? file.size,
    ...(encoding && { 'Content-Encoding': encoding }),
  });
  if (body || request.method === 'HEAD') response.end(body);
  else await pipeline(createReadStream(file.path), response);
}

/** Real paths are compared, so that neither `..` nor a symbolic link leads outside. */
async function findFile(
  root: string,
  url: string,
): Promise<{ path: string; size: number; tag: string } | undefined> {
  const name = decodeURIComponent(url.split('?', 1)[0]);
  const path = await realpath(join(root, name, name.endsWith('/') ? 'index.html' : ''));
  if (!path.startsWith((await realpath(root)) + sep)) return undefined;
  const status = await stat(path);
  // npm gives every file of a package the same time of modification, but not of change.
  const tag = `W/"${status.size}-${status.ctimeMs}"`;
  return status.isFile() ? { path, size: status.size, tag } : undefined;
}

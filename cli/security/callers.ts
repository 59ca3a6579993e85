// Who a request is from. A browser lets any page call any address, and any name can be made to
// resolve to this machine, so both the page's origin and the name that it used are checked.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { hostname } from 'node:os';
import { quote } from '../../worker/formats/problem.ts';
import { isLoopbackHost } from '../../worker/network/admission.ts';
import { asUrlHost, isLoopback, localNames } from './addresses.ts';

/** What proxies add. */
const FORWARDED = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip', 'via'];

export function parseOrigin(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new RangeError(`${quote(text)} is not an origin. Write it as http://HOST:PORT.`);
}

/** The name or address that the client dialed, as a URL host. Empty if it gave none. */
export function hostOf({ headers: { host = '' } }: IncomingMessage): string {
  const isPlain = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host) && URL.canParse(`http://${host}`);
  return isPlain ? new URL(`http://${host}`).hostname.replace(/\.$/, '') : '';
}

function isOwnName(host: string): boolean {
  const own = [hostname().toLowerCase(), ...localNames(), '0.0.0.0', '[::]'];
  return isLoopbackHost(host) || own.includes(host);
}

/** Whether it dialed this machine by one of its own names, or by the address that it arrived at. */
export function namesThisMachine(request: IncomingMessage): boolean {
  const host = hostOf(request);
  return isOwnName(host) || host === asUrlHost(request.socket.localAddress ?? '?');
}

/** Programs send no origin. */
export function isFromAllowedPage(request: IncomingMessage, allowed: readonly string[]): boolean {
  const { origin } = request.headers;
  if (origin === undefined || allowed.includes(origin)) return true;
  return URL.canParse(origin) && isLoopbackHost(new URL(origin).hostname);
}

/** It means nothing until the Host has been checked. A proxy in front may have added the TLS. */
export function isFromOwnPage({ headers: { origin, host }, socket }: IncomingMessage): boolean {
  return origin === `https://${host}` || (!isOverTls(socket) && origin === `http://${host}`);
}

export function isOverTls(socket: Socket): boolean {
  return 'encrypted' in socket;
}

/** A proxy on this machine gives itself away by its headers or its name. A bare tunnel does not. */
export function isLocal(socket: Socket, request?: IncomingMessage): boolean {
  if (!isLoopback(socket.remoteAddress) || !isLoopback(socket.localAddress)) return false;
  if (!request) return true;
  return isOwnName(hostOf(request)) && !FORWARDED.some((name) => name in request.headers);
}

// What the terminal shows to someone who wants to pair.
import qrcode from 'qrcode-generator';
import { ROUTES } from '../../worker/network/admission.ts';
import type { Access } from '../../worker/network/link.ts';
import type { Terminal } from '../terminal.ts';
import { SECURITY_LIMITS } from './limits.ts';
import { fingerprintOf } from './trust-page.ts';

/** The light border that a reader needs, in modules. */
const QUIET = 4;

/** Of the last secure server, which `sultana pair` gives out. */
export interface Whereabouts {
  /** As `https://HOST:PORT`. */
  origin: string;
  /** Absent if the certificate is the user's. */
  authority?: string;
}

/** A fragment is never sent, and so reaches no log. */
export function pairingLink(origin: string, code: string): string {
  return `${origin}/#pair=${code}`;
}

/** Two rows of modules to a line. The blocks are the light ones, as suits a dark terminal. */
function qrLines(text: string): string[] {
  const qr = qrcode(0, 'L');
  qr.addData(text);
  qr.make();
  const size = qr.getModuleCount();
  const isLight = (y: number, x: number): boolean =>
    Math.min(x, y) < 0 || Math.max(x, y) >= size || !qr.isDark(y, x);
  const lines: string[] = [];
  for (let y = -QUIET; y < size + QUIET; y += 2) {
    let line = '';
    for (let x = -QUIET; x < size + QUIET; x++)
      line += ' ▄▀█'[2 * +isLight(y, x) + +isLight(y + 1, x)];
    lines.push(line);
  }
  return lines;
}

export function invite(
  terminal: Terminal,
  { origin, authority }: Whereabouts,
  code: string,
  role: Access['role'],
): void {
  const link = pairingLink(origin, code);
  terminal.picture(qrLines(link));
  const lines = [
    `To ${role}, scan that or open ${link}`,
    `The code is ${code}. It works once, for ${SECURITY_LIMITS.codeMs / 60_000} minutes; "sultana pair" makes another.`,
  ];
  if (authority)
    lines.push(
      `A new device must first trust this robot, at ${origin.replace('https', 'http')}${ROUTES.trust}`,
      "The CA's SHA-256 fingerprint is",
      ...fingerprintOf(authority).map((half) => `  ${half}`),
    );
  for (const line of lines) terminal.report(line);
}

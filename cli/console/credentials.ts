import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { decodeText } from '../../worker/formats/text.ts';
import type { Credentials } from '../../worker/network/host.ts';
import type { Arguments } from '../command.ts';

export function readCredentials(options: Arguments['options']): Credentials {
  const token = options.get('token')?.at(-1) ?? process.env.SULTANA_TOKEN;
  const file = options.get('ca')?.at(-1) ?? process.env.SULTANA_CA;
  return { token: token?.trim() || undefined, ca: file ? readAuthority(file) : undefined };
}

/** PEM, or the DER that a robot's trust page gives. */
function readAuthority(file: string): string {
  try {
    const bytes = readFileSync(file);
    const text = decodeText(bytes);
    const isPem = text.includes('-----BEGIN');
    const first = new X509Certificate(isPem ? text : bytes);
    return isPem ? text : first.toString();
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    const problem = syscall ? `cannot be read (${code})` : 'is not a certificate';
    throw new Error(`The CA ${file} ${problem}. Copy ca.pem from the robot's state folder.`, {
      cause,
    });
  }
}

// --cert and --key. They are read again while the server runs, so a renewal needs no restart.
import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { decodeText } from '../../worker/formats/text.ts';
import { toError } from '../../worker/network/errors.ts';
import type { IdentitySource, Pems } from './identity.ts';

const FILE_BYTES = 1 << 20;
const OTHERS_READ = 0o044;

export function ownCertificate(
  files: { cert: string; key: string },
  warn: (message: string) => void,
): IdentitySource {
  let last: Pems | undefined;
  return {
    async current() {
      const pems = { cert: read('--cert', files.cert), key: read('--key', files.key) };
      if (pems.cert === last?.cert && pems.key === last.key) return last;
      const { validFrom, validTo } = check(files, pems);
      // The robot's clock may be the one that is wrong.
      if (Date.now() < Date.parse(validFrom) || Date.now() > Date.parse(validTo))
        warn(`--cert ${files.cert} is valid only from ${validFrom} to ${validTo}.`);
      if (process.platform !== 'win32' && statSync(files.key).mode & OTHERS_READ)
        warn(`--key ${files.key} can be read by other users. Run "chmod 600" on it.`);
      return (last = pems);
    },
  };
}

function read(option: string, file: string): string {
  let problem = 'is not a PEM file';
  try {
    const status = statSync(file);
    if (status.isFile() && status.size <= FILE_BYTES) return decodeText(readFileSync(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
  }
  throw new Error(`${option} ${file} ${problem}. Check its path and permissions.`);
}

function check(files: Pems, pems: Pems): X509Certificate {
  let certificate: X509Certificate;
  let key: KeyObject;
  try {
    certificate = new X509Certificate(pems.cert);
  } catch {
    throw new Error(
      `--cert ${files.cert} holds no certificate. Give a PEM file, with "BEGIN CERTIFICATE" in it.`,
    );
  }
  if (/BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(pems.key))
    throw new Error(`--key ${files.key} has a passphrase. "openssl pkey" makes a copy without.`);
  try {
    key = createPrivateKey(pems.key);
  } catch {
    throw new Error(`--key ${files.key} holds no key. Give a PEM file, with "PRIVATE KEY" in it.`);
  }
  if (!certificate.checkPrivateKey(key))
    throw new Error(
      `--key ${files.key} is not the key of the first certificate in ${files.cert}. Give the two that were made together, with the server's certificate first.`,
    );
  try {
    createSecureContext(pems);
  } catch (cause) {
    throw new Error(`--cert ${files.cert} cannot be used: ${toError(cause).message}.`, { cause });
  }
  return certificate;
}

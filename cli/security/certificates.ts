// Makes X.509 certificates: P-256 and SHA-256, which every browser takes.
import 'reflect-metadata';
import { createPrivateKey, createPublicKey, generateKeyPairSync, randomBytes } from 'node:crypto';
import { isIP } from 'node:net';
import * as x509 from '@peculiar/x509';
import { withoutBrackets } from './addresses.ts';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const NAME_CONSTRAINTS = '2.5.29.30';

/** Both as PEM. */
export interface KeyPair {
  key: string;
  certificate: string;
}

export function makeKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: ALGORITHM.namedCurve });
  return privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** It can vouch for any IP address, since those change, but only for these domains (RFC 5280, 4.2.1.10). */
export async function makeAuthority(
  key: string,
  subject: string,
  domains: readonly string[],
): Promise<string> {
  const publicKey = publicKeyOf(key);
  const subtrees = domains.map((domain) => der(0x30, der(0x82, Buffer.from(domain))));
  const certificate = await x509.X509CertificateGenerator.create({
    // Fixed, so that a robot's clock has no say in it.
    notBefore: new Date('2020-01-01'),
    notAfter: new Date('2070-01-01'),
    ...(await signedBy(key)),
    subject: [{ CN: [subject] }],
    issuer: [{ CN: [subject] }],
    publicKey,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.Extension(NAME_CONSTRAINTS, true, der(0x30, der(0xa0, ...subtrees))),
      await x509.SubjectKeyIdentifierExtension.create(publicKey),
    ],
  });
  return `${certificate.toString('pem')}\n`;
}

export async function makeLeaf(
  authority: KeyPair,
  hosts: readonly string[],
  life: { notBefore: Date; notAfter: Date },
): Promise<KeyPair> {
  const key = makeKey();
  const names = hosts
    .map(withoutBrackets)
    .map((value) => ({ type: isIP(value) ? ('ip' as const) : ('dns' as const), value }));
  const certificate = await x509.X509CertificateGenerator.create({
    ...life,
    ...(await signedBy(authority.key)),
    subject: [{ CN: ['Sultana server'] }],
    issuer: new x509.X509Certificate(authority.certificate).subjectName,
    publicKey: publicKeyOf(key),
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(names),
      await x509.AuthorityKeyIdentifierExtension.create(publicKeyOf(authority.key)),
    ],
  });
  return { key, certificate: `${certificate.toString('pem')}\n` };
}

function publicKeyOf(key: string): x509.PublicKey {
  return new x509.PublicKey(
    new Uint8Array(createPublicKey(key).export({ type: 'spki', format: 'der' })),
  );
}

async function signedBy(key: string) {
  const bytes = new Uint8Array(createPrivateKey(key).export({ type: 'pkcs8', format: 'der' }));
  return {
    // The first byte keeps it positive.
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    signingAlgorithm: ALGORITHM,
    signingKey: await crypto.subtle.importKey('pkcs8', bytes, ALGORITHM, false, ['sign']),
  };
}

/** A tag, a length below 65,536 and the contents. */
function der(tag: number, ...contents: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const body = Buffer.concat(contents);
  const { length: n } = body;
  const length = n < 0x80 ? [n] : n < 0x100 ? [0x81, n] : [0x82, n >> 8, n & 0xff];
  return new Uint8Array([tag, ...length, ...body]);
}

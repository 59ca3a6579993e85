// The page that explains how to trust a robot's CA. It has no script, and needs no other file.
import { X509Certificate } from 'node:crypto';
import { ROUTES } from '../../worker/network/admission.ts';

export const TRUST_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

const STYLE = `
:root { color-scheme: dark light; --back: #15171b; --card: #1d2026; --line: #292d35; --text: #e8eaee; --muted: #979eab }
@media (prefers-color-scheme: light) { :root { --back: #fbfbfc; --card: #fff; --line: #dcdfe5; --text: #15171b; --muted: #565e6c } }
body { max-width: 640px; margin: 0 auto; padding: 24px 20px 48px; background: var(--back); color: var(--text); font: 16px/1.5 system-ui, sans-serif }
h1 { font-size: 26px; margin-bottom: 8px } h2 { font-size: 18px; margin: 28px 0 8px }
p { color: var(--muted) } li { margin-block: 6px } code { overflow-wrap: anywhere }
a { display: inline-block; padding: 10px 18px; border-radius: 8px; background: #f5a524; color: #1c1405; font-weight: 600; text-decoration: none }
details, pre { margin: 8px 0; border: 1px solid var(--line); border-radius: 8px; background: var(--card) }
pre { padding: 12px 16px; font-size: 14px; white-space: pre-wrap }
summary { padding: 10px 16px; font-weight: 600; cursor: pointer } ol { margin: 0 16px 12px 0 }`;

const STEPS = {
  'iPad and iPhone': [
    'Download it in Safari, and choose Allow.',
    'Open Settings, then Profile Downloaded. The fingerprint is under More Details. Choose Install.',
    'In Settings › General › About › Certificate Trust Settings, turn on full trust for it.',
  ],
  Android: [
    'In Settings, search for “CA certificate”. It is usually under Security › Encryption &amp; credentials › Install a certificate.',
    'Choose Install anyway, and then the downloaded file.',
    'The fingerprint is under Trusted credentials › User. Remove the certificate there if it differs.',
  ],
  macOS: [
    'Open the file, which adds it to Keychain Access.',
    'Open it there. The fingerprint is at the end of Details.',
    'Under Trust, set Secure Sockets Layer to Always Trust.',
  ],
  Windows: [
    'Run <code>certutil -hashfile sultana-ca.crt SHA256</code> for the fingerprint.',
    'Open the file, choose Install Certificate, and place it in Trusted Root Certification Authorities.',
  ],
  'Linux, and Firefox anywhere': [
    'Run <code>sha256sum sultana-ca.crt</code> for the fingerprint.',
    'In the browser’s settings, search for “certificates”. Import the file as an authority that may identify websites.',
  ],
};

/** SHA-256, in two lines of 16 bytes. */
export function fingerprintOf(certificate: string): string[] {
  const bytes = new X509Certificate(certificate).fingerprint256.split(':');
  return [bytes.slice(0, 16).join(' '), bytes.slice(16).join(' ')];
}

const escape = (text: string): string => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

/** `host` is the request's. Without an `authority`, the certificate is the user's own. */
export function trustPage(host: string, authority: string | undefined): string {
  const open = `<a href="https://${escape(host)}/">Open the studio</a>`;
  const body = authority
    ? instructions(authority, open)
    : `<p>This robot has a certificate that its owner supplied. If your browser warns about it, ask them which CA to trust.</p>${open}`;
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Trust this robot</title><style>${STYLE}</style>
<main><h1>Trust this robot</h1>${body}</main></html>
`;
}

function instructions(authority: string, open: string): string {
  const systems = Object.entries(STEPS).map(
    ([system, steps]) =>
      `<details name="system"><summary>${system}</summary><ol><li>${steps.join('<li>')}</ol></details>`,
  );
  return `<p>This robot is driven over an encrypted link. Once on each device, install the robot’s own certificate authority (CA), so that the browser can tell the robot from an impostor.</p>
<h2>1. Download the CA</h2>
<a href="${ROUTES.authority}">Download sultana-ca.crt</a>
<h2>2. Check it and install it</h2>
<p>Compare the SHA-256 fingerprint that <strong>your device</strong> shows for the file with the one in <strong>the robot’s terminal</strong>. Someone on this network could have changed both this page and the file. If the two differ, do not trust it.</p>
<pre>${fingerprintOf(authority).join('\n')}</pre>
${systems.join('\n')}
<h2>3. Pair</h2>
<p>Scan the QR code in the robot’s terminal, or open the studio and type the code that is beside it.</p>
${open}`;
}

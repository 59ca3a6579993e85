// Our certificates, as OpenSSL judges them, and the user's own.
import { spawnSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { folderWith } from '../testing/harness.ts';
import { makeAuthority, makeKey, makeLeaf } from './certificates.ts';
import { Identity } from './identity.ts';
import { LocalAuthority } from './local-authority.ts';
import { StateFolder } from './state-folder.ts';
import { client, served } from './testing.ts';

const DAY_MS = 86_400_000;
const hasOpenSsl = spawnSync('openssl', ['version']).status === 0;
if (!hasOpenSsl) console.warn('There is no openssl, so no certificate is verified by it.');

function verify(ca: string, leaf: string, ...checks: string[]): string {
  const cwd = folderWith({ ca, leaf });
  const strict = ['-x509_strict', '-purpose', 'sslserver', '-auth_level', '2'];
  const args = ['verify', '-CAfile', 'ca', ...strict, ...checks, 'leaf'];
  const { stdout, stderr } = spawnSync('openssl', args, { cwd, encoding: 'utf8' });
  return stdout + stderr;
}

function rig() {
  const state = new StateFolder(join(folderWith({}), 'state'));
  const [hosts, warn] = [['robot.local', '192.0.2.1', '[2001:db8::1]'], vi.fn()];
  const open = () => LocalAuthority.open(state, () => hosts, warn);
  return { state, hosts, warn, open, leaf: async () => (await (await open()).current()).cert };
}

function setClock(ms: number): void {
  vi.setSystemTime(ms);
  onTestFinished(() => void vi.useRealTimers());
}

const life = () => ({
  notBefore: new Date(Date.now() - DAY_MS),
  notAfter: new Date(Date.now() + DAY_MS),
});

describe.runIf(hasOpenSsl)('openssl verify', () => {
  it('takes the leaf for each of its hosts, and for no other', async () => {
    const { open, leaf } = rig();
    const [{ authority }, cert] = [await open(), await leaf()];
    const own = ['-verify_hostname', 'robot.local', '-verify_ip'];
    expect(verify(authority, cert, ...own, '192.0.2.1')).toBe('leaf: OK\n');
    expect(verify(authority, cert, ...own, '2001:db8::1')).toBe('leaf: OK\n');
    expect(verify(authority, cert, ...own, '192.0.2.2')).toContain('mismatch');
  });

  it('refuses what the CA’s key signs for another site', async () => {
    const key = makeKey();
    const certificate = await makeAuthority(key, 'Test', [
      'local',
      `${'a'.repeat(60)}.`.repeat(3) + 'example',
    ]);
    const forged = await makeLeaf({ key, certificate }, ['bank.example'], life());
    expect(verify(certificate, forged.certificate)).toContain('permitted subtree violation');
  });

  it('takes the leaf of a new name under the widened CA, and later ones under the old', async () => {
    const { open, leaf, hosts, warn } = rig();
    const { authority: old } = await open();
    hosts.push('robot.example');
    const [{ authority }, cert] = [await open(), await leaf()];
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('robot.example'));
    expect(verify(authority, cert, '-verify_hostname', 'robot.example')).toBe('leaf: OK\n');
    hosts.pop();
    expect(verify(old, await leaf())).toBe('leaf: OK\n');
  });

  it.each([
    ['was never set', () => 0],
    ['is 300 days fast', () => Date.now() + 300 * DAY_MS],
  ])('takes a leaf from a robot whose clock %s', async (_, clock) => {
    const { open, leaf } = rig();
    setClock(clock());
    expect(verify((await open()).authority, await leaf())).toBe('leaf: OK\n');
  });
});

describe('the leaf', () => {
  it('is kept until it nears its end, or proves to be of the future', async () => {
    const { leaf } = rig();
    const startMs = Date.now();
    const first = await leaf();
    for (const ms of [startMs + 200 * DAY_MS, 0]) {
      setClock(ms);
      expect(await leaf()).toBe(first);
    }
    setClock(startMs + 380 * DAY_MS);
    const second = await leaf();
    expect(second).not.toBe(first);
    setClock(startMs);
    expect(Date.parse(new X509Certificate(await leaf()).validFrom)).toBeLessThan(startMs);
  });

  it('follows the addresses of a running server', async () => {
    const { open, hosts, warn } = rig();
    const identity = await Identity.from(await open(), warn);
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const renewed = new Promise((resolve) => identity.follow(resolve));
    hosts.push('192.0.2.7');
    expect(identity.covers('192.0.2.7')).toBe(false);
    vi.advanceTimersToNextTimer();
    await renewed;
    expect(identity.covers('192.0.2.7')).toBe(true);
  });
});

describe('the state folder', () => {
  it.skipIf(process.platform === 'win32')('is for its owner alone', async () => {
    const { state } = await served(['--secure']);
    const { token } = state.credentials('Tablet');
    const names = readdirSync(state.folder, { recursive: true, encoding: 'utf8' });
    expect(names).toEqual(expect.arrayContaining(['authority.json', 'leaf.json', 'devices']));
    for (const path of names.map((name) => join(state.folder, name))) {
      expect(statSync(path).mode & 0o077).toBe(0);
      if (statSync(path).isFile())
        expect(readFileSync(path, 'utf8')).not.toContain(token.slice(-48));
    }
  });

  it('gives two servers that start at once the same CA', async () => {
    const { open } = rig();
    const [one, other] = await Promise.all([open(), open()]);
    expect(one.authority).toBe(other.authority);
  });

  it.each([
    ['{"version": 1, "key": "-----BEG', 'is damaged'],
    ['{"version": 2}', 'newer Sultana'],
  ])('keeps and reports a CA that reads %s', async (text, message) => {
    const { state, open } = rig();
    state.writeText('authority.json', text);
    await expect(open()).rejects.toThrow(message);
    expect(readFileSync(state.pathOf('authority.json'), 'utf8')).toBe(text);
  });
});

it('tells a program whose copy of the CA is older than a new name to fetch it again', async () => {
  const { state } = await served(['--secure']);
  const again = ['--secure', ...state.args, '--public-host', 'robot.example'];
  const old = state.credentials('Program');
  const { web } = await served(again);
  await expect(client().connect(web, old)).rejects.toThrow("is not trusted. Give the robot's CA");
});

it('serves the user’s own certificate, or says what is wrong with it', async () => {
  const key = makeKey();
  const ca = await makeAuthority(key, 'Company', ['example']);
  const own = await makeLeaf({ key, certificate: ca }, ['dog.example', '127.0.0.1'], life());
  const folder = folderWith({
    key: own.key,
    other: key,
    locked: '-----BEGIN ENCRYPTED PRIVATE KEY-----',
  });
  writeFileSync(
    join(folder, 'cert'),
    `\ufeff${own.certificate.replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
  const start = (cert: string, keyFile: string) =>
    served(['--cert', join(folder, cert), '--key', join(folder, keyFile)]);
  await expect(start('gone', 'key')).rejects.toThrow('gone does not exist');
  await expect(start('key', 'key')).rejects.toThrow('holds no certificate');
  await expect(start('cert', 'cert')).rejects.toThrow('holds no key');
  await expect(start('cert', 'locked')).rejects.toThrow('has a passphrase');
  await expect(start('cert', 'other')).rejects.toThrow('is not the key of');

  const { state, web, stderr } = await start('cert', 'key');
  expect(stderr()).not.toContain('fingerprint');
  const { token } = state.pairings.issue('Program', 'drive');
  expect((await client().connect(web, { token, ca })).state).toBe('open');
  const misnamed = client().connect(web.replace('127.0.0.1', 'localhost'), { token, ca });
  await expect(misnamed).rejects.toThrow('is for other names');
});

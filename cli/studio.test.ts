import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createStaticServer } from './host/static-server.ts';
import { listen } from './studio.ts';
import { folderWith } from './testing/harness.ts';

const SCRIPT = 'step();'.repeat(1000);

async function serve(ports = [0]): Promise<URL> {
  const root = folderWith({
    'site/index.html': 'home',
    'site/a b/engine.wasm': 'code',
    'site/assets/app-12345678.js': SCRIPT,
    'site-private/key': 'secret',
  });
  symlinkSync(join(root, 'site-private'), join(root, 'site/link'));
  const server = createStaticServer(join(root, 'site'));
  onTestFinished(() => void server.close());
  return new URL(await listen(server, '127.0.0.1', ports));
}

test('files are served with their types, and only read', async () => {
  const url = await serve();
  expect(await (await fetch(new URL('?scene=1', url))).text()).toBe('home');
  expect((await fetch(new URL('a%20b/engine.wasm', url))).headers.get('content-type')).toBe(
    'application/wasm',
  );
  expect((await fetch(url, { method: 'PUT' })).status).toBe(405);
});

test.each([
  ['gzip, deflate, br', 'br'],
  ['br;q=0, GZIP;q=0.5', 'gzip'],
  ['identity', null],
])('a browser that accepts %s gets %s, and may keep it', async (accepted, encoding) => {
  const url = new URL('assets/app-12345678.js', await serve());
  const response = await fetch(url, { headers: { 'accept-encoding': accepted } });
  const header = (name) => response.headers.get(name);
  expect([header('content-encoding'), await response.text()]).toEqual([encoding, SCRIPT]);
  expect(Number(header('content-length')) < 100).toBe(encoding !== null);
  expect(header('cache-control')).toContain('immutable');
  expect(header('content-security-policy')).toContain("script-src 'self' 'wasm-unsafe-eval';");
  expect((await fetch(url, { headers: { 'if-none-match': header('etag') } })).status).toBe(304);
});

test.each([
  '/../site-private/key',
  '/%2e%2e%2fsite-private/key',
  '/link/key',
  '/%',
  '/%00',
  '/a%20b',
  '/gone',
])('%s is not found', async (path) => {
  // `fetch` would tidy the path before sending it.
  const [response] = (await once(get(await serve(), { path }), 'response')) as [IncomingMessage];
  expect(response.resume().statusCode).toBe(404);
});

test('a port in use gives way to the next choice, or is refused if there is none', async () => {
  const taken = Number((await serve()).port);
  expect(Number((await serve([taken, 0])).port)).not.toBe(taken);
  await expect(serve([taken])).rejects.toThrow(`Port ${taken} is in use`);
});

// Runs the browser tests against the built site. Usage: tsx scripts/browser-tests.ts [Playwright's arguments]
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { chooseBrowser, PLAYWRIGHT, run } from './chromium.ts';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const settings = { SULTANA_CHROMIUM: chooseBrowser(), SULTANA_TEST_PORT: String(await freePort()) };
const passed = run(process.execPath, [PLAYWRIGHT, 'test', ...process.argv.slice(2)], settings);
process.exit(passed ? 0 : 1);

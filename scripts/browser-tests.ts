// Runs the browser tests against the built site. Usage: tsx scripts/browser-tests.ts [Playwright's arguments]
import { fileURLToPath } from 'node:url';
import { freePort } from '../testing/free-port.ts';
import { chooseBrowser, PLAYWRIGHT, run } from './chromium.ts';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const settings = { SULTANA_CHROMIUM: chooseBrowser(), SULTANA_TEST_PORT: String(await freePort()) };
const passed = run(process.execPath, [PLAYWRIGHT, 'test', ...process.argv.slice(2)], settings);
process.exit(passed ? 0 : 1);

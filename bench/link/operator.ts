// The operator's host: it serves the page to itself, and runs each plan that it is sent in Chromium.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { chromium } from '@playwright/test';
import { createStaticServer } from '../../cli/host/static-server.ts';
import { QUIET } from '../../scripts/chromium.ts';
import { serve } from './hosts.ts';
import type { Heard, Plan } from './traffic.ts';

declare const operate: (plan: Plan) => Promise<Heard>;

const [executablePath, site] = process.argv.slice(2);
const server = createStaticServer(site).listen(0, '127.0.0.1');
await once(server, 'listening');
const browser = await chromium.launch({ executablePath, args: QUIET });
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);

serve((plan: Plan) => page.evaluate((given) => operate(given), plan));

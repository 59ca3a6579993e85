// The operator: the real studio in Chromium, as the bridge serves it, used through its screen.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Locator, type Page } from '@playwright/test';
import { QUIET } from '../../scripts/chromium.ts';
import { serve } from '../link/hosts.ts';
import { wallMs } from '../link/traffic.ts';
import type { Span } from './upstream.ts';

export interface Outing {
  /** A pairing link. */
  link: string;
  seconds: number;
}

export interface OperatorReport extends Span {
  /** Each frame's time stamp, which is its capture, and when it left the decoder. */
  decoded: { capturedMs: number; decodedMs: number }[];
  keyFrames: number;
  /** How often the keys had to be pressed again. */
  restarts: number;
  /** What the tile said at the end. */
  tile: string;
}

type Log = Pick<OperatorReport, 'decoded'> & { keysMs: number[] };
declare const videoLog: Log;

/** For WebRTC's handshakes, under the same loss. */
const WARM_UP_MS = 8000;
/** For the last frames to arrive. */
const SETTLE_MS = 1500;
const PATIENCE_MS = 90_000;

/** As text, since it runs in the page before the studio does. */
const LOG_DECODER = `{
  const log = (globalThis.videoLog = { decoded: [], keysMs: [] });
  globalThis.VideoDecoder = class extends VideoDecoder {
    constructor({ output, error }) {
      super({ error, output(frame) {
        const decodedMs = performance.timeOrigin + performance.now();
        log.decoded.push({ capturedMs: frame.timestamp / 1000, decodedMs });
        output(frame);
      } });
    }
    decode(chunk) {
      if (chunk.type === 'key') log.keysMs.push(chunk.timestamp / 1000);
      super.decode(chunk);
    }
  };
}`;

const [executablePath, ...trust] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath, args: [...QUIET, ...trust] });
// It keeps its cache from one outing to the next, as a tablet would.
const context = await browser.newContext({ viewport: { width: 800, height: 600 } });
context.setDefaultTimeout(PATIENCE_MS);
await context.addInitScript(LOG_DECODER);

async function takeTheWheel(page: Page, link: string): Promise<void> {
  const button = (name: string): Locator => page.getByRole('button', { name, exact: true }).first();
  await page.goto(link);
  await button('Camera view').click();
  await button('Hide panels').click();
  await sleep(WARM_UP_MS);
  await button('Take control').click();
  const arm = page.getByRole('button', { name: /^Hold to arm/ }).first();
  await arm.hover();
  await page.mouse.down();
  await arm.waitFor({ state: 'detached' });
  await page.mouse.up();
}

/** An operator presses the keys again if the robot stops. Returns how often that was. */
async function driveUntil(page: Page, untilMs: number): Promise<number> {
  let presses = 0;
  while (wallMs() < untilMs) {
    const isDriving = await page.evaluate(() => !!document.querySelector('[data-driving=true]'));
    if (!isDriving) {
      for (const key of ['w', 'Shift']) await page.keyboard.up(key);
      for (const key of ['Shift', 'w']) await page.keyboard.down(key);
      presses++;
    }
    await sleep(1000);
  }
  return presses - 1;
}

serve(async ({ link, seconds }: Outing): Promise<OperatorReport> => {
  const page = await context.newPage();
  await takeTheWheel(page, link);
  const fromMs = wallMs() + 1000;
  const untilMs = fromMs + 1000 * seconds;
  const restarts = await driveUntil(page, untilMs + SETTLE_MS);
  const { decoded, keysMs } = await page.evaluate(() => videoLog);
  const tile = await page.getByLabel('Video', { exact: true }).innerText();
  await page.getByRole('button', { name: 'Release control' }).first().click();
  await page.getByRole('button', { name: 'Show panels' }).click();
  // The next outing pairs anew.
  await page.evaluate(() => localStorage.clear());
  await page.close();
  const keyFrames = keysMs.filter((ms) => ms >= fromMs && ms < untilMs).length;
  return { fromMs, untilMs, decoded, keyFrames, restarts, tile };
});

// What a first visit fetches until the robot stands, in Chromium: the page, its workers and their files.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { createStaticServer } from '../cli/host/static-server.ts';
import { chooseBrowser, QUIET } from '../scripts/chromium.ts';
import { report } from './measure.ts';

const SITE = 'dist/site';
const MOST_KB = 700;
const STANDING_SECONDS = 1;

/** The server counts, so no thread's request is missed, and a file that is sent twice counts twice. */
async function filesSent(): Promise<string[]> {
  const sent: string[] = [];
  const server = createStaticServer(SITE).on('request', ({ url }, response) =>
    response.once('finish', () => response.statusCode === 200 && sent.push(url!)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await chromium.launch({ executablePath: chooseBrowser(), args: QUIET });
  try {
    // The offline copy begins later, but on a slow machine this count might end later still.
    const page = await browser.newPage({ serviceWorkers: 'block' });
    page.setDefaultTimeout(120_000);
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.waitForFunction((seconds) => {
      const triangles = document.querySelector<HTMLElement>('[data-triangles]')?.dataset.triangles;
      const time = document.querySelector('[aria-label="Simulated time"]')?.textContent;
      return Number(triangles) > 1000 && parseFloat(time ?? '') >= seconds;
    }, STANDING_SECONDS);
    return [...sent];
  } finally {
    await browser.close();
    server.close();
  }
}

export async function benchFirstLoad(): Promise<void> {
  const files = (await filesSent())
    .map((url) => (url === '/' ? '/index.html' : url))
    .map((path) => ({ path, kb: gzipSync(readFileSync(SITE + path)).length / 1000 }))
    .sort((a, b) => b.kb - a.kb);
  const total = files.reduce((sum, { kb }) => sum + kb, 0);
  const figure = `${total.toFixed(0)} kB gzipped, in ${files.length} files`;
  report('First load', figure, `at most ${MOST_KB} kB`, total <= MOST_KB);
  for (const { path, kb } of files.filter(({ kb }) => kb >= 5))
    console.log(`${kb.toFixed(0).padStart(6)} kB  ${path.slice(1)}`);
}

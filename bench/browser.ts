import { chromium, type Page } from '@playwright/test';
import { loadViewer } from '../e2e/viewer-page.ts';
import { chooseBrowser, QUIET } from '../scripts/chromium.ts';

/** Runs `run` on a Chromium page that has the global `sultana`. */
export async function withViewerPage<T>(run: (page: Page) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({ executablePath: chooseBrowser(), args: QUIET });
  try {
    const page = await browser.newPage();
    await loadViewer(page);
    return await run(page);
  } finally {
    await browser.close();
  }
}

/** In bytes, after a garbage collection: the page's objects and its array buffers. */
export async function heapSize(page: Page): Promise<number> {
  const devTools = await page.context().newCDPSession(page);
  // Buffers are freed only after the collection that finds them dead.
  for (let pass = 0; pass < 2; pass++) await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await devTools.send('Runtime.getHeapUsage');
  await devTools.detach();
  return usedSize + backingStorageSize;
}

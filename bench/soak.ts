// The studio drives `sultana robot` in circles, with its cameras and lidar on screen, and memory is watched.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium, expect as brief } from '@playwright/test';
import { RobotProcess } from '../e2e/robot-process.ts';
import { Studio } from '../e2e/studio.ts';
import { chooseBrowser, QUIET } from '../scripts/chromium.ts';
import { heapSize } from './browser.ts';
import { report } from './measure.ts';
import { reportFlatness, residentMegabytes } from './resident.ts';

const MINUTES = Number(process.env.SULTANA_MINUTES ?? 30);
const SAMPLE_MS = 20_000;
/** Of the samples: a robot that stood still behind frozen pictures would have an easy time. */
const BUSY = 0.9;
const KEYS = ['w', 'a'];

const expect = brief.configure({ timeout: 60_000 });

async function beginDriving(studio: Studio, robot: RobotProcess): Promise<void> {
  await studio.page.goto(`http://${robot.address}/`);
  await studio.button('Take control').click();
  await studio.button('Layers').click();
  const layer = studio.page.getByRole('listitem', { name: 'trunk/lidar/points', exact: true });
  await layer.getByRole('checkbox').check();
  await expect(layer).toContainText(/\d points/);
  await studio.button('Close the layers').click();
}

async function isBusy(studio: Studio): Promise<boolean> {
  const live = await studio.page.locator(':is(.tile, .top-down)[data-state=live]').count();
  const isMoving = await studio.labelled('Achieved forward').isVisible();
  return live === 3 && isMoving && (await studio.read('Achieved forward')) > 0.1;
}

async function processesOf(browser: Browser): Promise<number[]> {
  const devTools = await browser.newBrowserCDPSession();
  const { processInfo } = await devTools.send('SystemInfo.getProcessInfo');
  await devTools.detach();
  return processInfo.map(({ id }) => id);
}

export async function benchSoak(): Promise<void> {
  const robot = new RobotProcess();
  const browser = await chromium.launch({ executablePath: chooseBrowser(), args: QUIET });
  try {
    await robot.start('--controller', 'mpc');
    const viewport = { width: 1200, height: 760 };
    const page = await browser.newPage({ viewport, deviceScaleFactor: 0.5 });
    const studio = new Studio(page);
    await beginDriving(studio, robot);

    const [heap, browserSize, robotSize]: number[][] = [[], [], []];
    let busy = 0;
    for (let sample = 0; sample < (MINUTES * 60_000) / SAMPLE_MS; sample++) {
      for (const key of KEYS) await page.keyboard.down(key);
      await sleep(SAMPLE_MS);
      if (await isBusy(studio)) busy++;
      // A collection stalls the page, which then wants its keys pressed anew.
      for (const key of KEYS) await page.keyboard.up(key);
      heap.push((await heapSize(page)) / 2 ** 20);
      browserSize.push(residentMegabytes(...(await processesOf(browser))));
      robotSize.push(residentMegabytes(robot.pid));
    }
    const figure = `in ${busy} of ${heap.length} samples`;
    report('Moving, with live feeds', figure, `${100 * BUSY} %`, busy >= BUSY * heap.length);
    reportFlatness("The page's heap", heap, `${MINUTES} min`);
    reportFlatness("The browser's processes", browserSize, `${MINUTES} min`);
    reportFlatness("The robot's process", robotSize, `${MINUTES} min`);
  } finally {
    await browser.close();
    await robot.kill();
  }
}

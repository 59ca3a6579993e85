import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, test } from '@playwright/test';
import sharp from 'sharp';
import { build, preview } from 'vite';

type Hue = (red: number, green: number, blue: number) => boolean;

const warm: Hue = (red, _, blue) => red > blue + 60;
const cool: Hue = (red, _, blue) => blue > red + 60;
const lime: Hue = (red, green) => green > red + 60;

test.use({ viewport: { width: 560, height: 280 }, deviceScaleFactor: 1 });

test('each example for browsers draws what it describes', async ({ page }, info) => {
  const config = {
    root: 'examples',
    logLevel: 'error',
    build: { outDir: info.outputPath('site'), minify: false },
  } as const;
  await build(config);
  const site = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  const remote = spawn(process.execPath, ['examples/viewer/remote-server.js', '0']);
  const started = once(createInterface(remote.stdout), 'line') as Promise<[string]>;
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));

  /** Where the pixels of each hue are, as a sum that is zero if there are none. */
  async function find(...hues: Hue[]): Promise<number[]> {
    const pixels = await sharp(await page.screenshot())
      .removeAlpha()
      .raw()
      .toBuffer();
    return hues.map((hue) => {
      let sum = 0;
      for (let i = 0; i < pixels.length; i += 3)
        if (hue(pixels[i], pixels[i + 1], pixels[i + 2])) sum += i;
      return sum;
    });
  }

  try {
    const [address] = site.resolvedUrls!.local;
    const { port } = new URL((await started)[0]);
    for (const [name, hue] of [
      ['custom-visuals', cool],
      ['instanced-visuals', cool],
      ['point-cloud', lime],
      ['remote-viewer', cool],
    ] as const) {
      await page.goto(`${address}?show=${name}&port=${port}`);
      await expect.poll(() => find(warm, hue), name).not.toContain(0);
    }
    // The server's balls move here too.
    const before = await find(warm);
    await expect.poll(() => find(warm)).not.toEqual(before);
    expect(faults).toEqual([]);
  } finally {
    remote.kill();
    await site.close();
  }
});

// The studio as a test sees it. Every wait is on its state or its simulated time, never on the clock.
import { expect, type Locator, type Page } from '@playwright/test';
import { drawSparingly } from './draw-sparingly.ts';
import { isProbe, test as base } from './faults.ts';

export interface Point {
  x: number;
  y: number;
}

type Rgb = [red: number, green: number, blue: number];

/** This name exactly, or followed by a colon and whatever else the control shows. */
export const named = (name: string): RegExp =>
  new RegExp(`^${name.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')}(: |$)`);

export class Studio {
  readonly page: Page;
  readonly canvas: Locator;
  readonly problems: Locator;

  constructor(page: Page) {
    this.page = page;
    this.canvas = page.getByRole('application', { name: '3D view' });
    this.problems = page.getByRole('region', { name: 'Problems' }).getByRole('listitem');
  }

  async visit(url = './'): Promise<void> {
    await this.page.goto(url);
    await expect.poll(() => this.drawn('triangles')).toBeGreaterThan(1000);
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name: named(name) });
  }

  labelled(label: string): Locator {
    return this.page.getByLabel(label, { exact: true });
  }

  body(name: string): Locator {
    return this.page.getByRole('treeitem', { name: named(name) });
  }

  /** The number in a read-out. */
  async read(label: string): Promise<number> {
    return parseFloat((await this.labelled(label).innerText()).replace('−', '-'));
  }

  /** Waits for a read-out to come within `tolerance` of `value`. */
  async expectReading(label: string, value: number, tolerance: number): Promise<void> {
    const error = async (): Promise<number> => Math.abs((await this.read(label)) - value);
    await expect
      .poll(error, { message: `${label} should be ${value}` })
      .toBeLessThanOrEqual(tolerance);
  }

  async expectRobot(name: string): Promise<void> {
    await expect(this.page.getByRole('heading', { name, exact: true, level: 2 })).toBeVisible();
    await expect(this.page.getByText('Reading files')).toBeHidden();
  }

  time(): Promise<number> {
    return this.read('Simulated time');
  }

  async simulate(seconds: number): Promise<void> {
    const end = (await this.time()) + seconds;
    await expect.poll(() => this.time(), { intervals: [100] }).toBeGreaterThanOrEqual(end);
  }

  async pause(): Promise<void> {
    await this.button('Pause').click();
    await expect(this.button('Play')).toBeVisible();
  }

  /** Of a paused scene. */
  async reset(): Promise<void> {
    await this.button('Reset').click();
    await expect(this.labelled('Simulated time')).toHaveText('0.000 s');
  }

  async type(label: string, value: number | string): Promise<void> {
    await this.labelled(label).fill(String(value));
    await this.labelled(label).press('Enter');
  }

  setTarget(joint: string, value: number): Promise<void> {
    return this.type(`${joint} target`, value);
  }

  async showPanel(name: string): Promise<void> {
    await this.page.getByRole('tab', { name }).click();
  }

  async add(kind: string): Promise<void> {
    await this.button('Add').click();
    await this.page.getByRole('dialog').getByRole('button', { name: kind, exact: true }).click();
    await expect(this.labelled('Name')).toHaveValue(new RegExp(`^${kind}`, 'i'));
  }

  async openScene(title: string): Promise<void> {
    await this.button('Gallery').click();
    await this.button(title).click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
    await expect(this.page.getByText('Reading files')).toBeHidden();
  }

  /** The names of the scene's objects and wires, in order. */
  async expectObjects(...names: string[]): Promise<void> {
    await expect(this.page.getByRole('treeitem', { level: 1 }).locator('.name')).toHaveText(names);
  }

  async drag(from: Point, to: Point): Promise<void> {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 2 });
    await this.page.mouse.up();
  }

  /** The renderer's counts after its latest draw. */
  async drawn(what: 'triangles' | 'geometries' | 'textures'): Promise<number> {
    return Number(await this.canvas.getAttribute(`data-${what}`));
  }

  /** Waits until whatever has changed so far has been drawn. */
  async drawnAgain(): Promise<void> {
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /** Drops files and folders as the operating system would. */
  async drop(...files: string[]): Promise<void> {
    const devTools = await this.page.context().newCDPSession(this.page);
    const drag = { x: 500, y: 200, data: { items: [], files, dragOperationsMask: 1 } };
    await devTools.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag });
    await devTools.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag });
    await expect(this.page.locator('.drop-zone')).toBeVisible();
    await devTools.send('Input.dispatchDragEvent', { type: 'drop', ...drag });
    await expect(this.page.locator('.drop-zone')).toBeHidden();
  }

  /** Presses a button, and gives the path of the file that it saves. */
  async download(button: string): Promise<string> {
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(button).click(),
    ]);
    return file.path();
  }

  async choose(file: string): Promise<void> {
    const dialog = this.page.getByRole('dialog', { name: 'Choose a file' });
    await dialog.getByRole('button', { name: `/${file}` }).click();
  }

  /** A place in the 3D view, by shares of its width and height. */
  async at(across: number, down: number): Promise<Point> {
    const { x, y, width, height } = (await this.canvas.boundingBox())!;
    return { x: x + across * width, y: y + down * height };
  }

  /** Colours on screen at evenly spread places in the middle of the 3D view, clear of its controls. */
  async colors(): Promise<Rgb[]> {
    const [from, to] = [await this.at(0.15, 0.15), await this.at(0.85, 0.75)];
    const clip = { ...from, width: to.x - from.x, height: to.y - from.y };
    const png = await this.page.screenshot({ clip });
    return this.page.evaluate(async (base64) => {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const size = 40;
      const context = new OffscreenCanvas(size, size).getContext('2d', {
        willReadFrequently: true,
      })!;
      context.drawImage(await createImageBitmap(new Blob([bytes])), 0, 0, size, size);
      const { data } = context.getImageData(0, 0, size, size);
      return Array.from({ length: size * size }, (_, i): Rgb => [
        data[4 * i],
        data[4 * i + 1],
        data[4 * i + 2],
      ]);
    }, png.toString('base64'));
  }

  /** The share of the 3D view that has a kind of colour. */
  async share(isColor: (color: Rgb) => boolean): Promise<number> {
    const colors = await this.colors();
    return colors.filter(isColor).length / colors.length;
  }
}

/** Gives each test a studio, and fails it on any request to another origin. */
export const test = base.extend<{ studio: Studio }>({
  studio: async ({ page, baseURL }, run) => {
    if (!process.env.SULTANA_PICTURES) await page.addInitScript(drawSparingly);
    const faults: string[] = [];
    page.on('request', (request) => {
      if (isProbe(request.url())) return;
      const { origin } = new URL(request.url());
      if (![new URL(baseURL!).origin, 'null'].includes(origin)) faults.push(request.url());
    });
    await run(new Studio(page));
    expect(faults).toEqual([]);
  },
});

// What the viewer's tests do in the page.
import { expect } from '@playwright/test';
import type { Viewer, ViewerOptions } from '../web/viewer/index.ts';
import type { World } from '../worker/index.ts';
import { test as base } from './viewer-page.ts';

type Rgb = number[];

interface Kit {
  world: World;
  /** 64 × 64 pixels, on black, looking along +x at the origin from 5 m away. */
  viewer: Viewer;
  /** Where a point of the world is in the view. */
  pixelOf: (point: number[]) => [x: number, y: number];
  colorAt: (point: number[], pixels?: Uint8Array) => Rgb;
  /** The channel that stands out there, or `black` or `grey`. */
  hueAt: (point: number[], pixels?: Uint8Array) => string;
  count: (matches: (color: Rgb) => boolean, pixels?: Uint8Array) => number;
  /** Where those pixels are, on average. */
  middleOf: (matches: (color: Rgb) => boolean) => number[];
  addBox: (color: string, position: number[], side?: number) => ReturnType<World['addBox']>;
}

declare global {
  function makeKit(options?: ViewerOptions): Promise<Kit>;
}

/** Matches numbers that are each within `tolerance` of these. */
export const near = (values: number[], tolerance: number) =>
  values.map((value) => expect.closeTo(value, -Math.log10(2 * tolerance)));

function install(): void {
  globalThis.makeKit = async (options) => {
    const world = await sultana.World.create();
    const usual = { width: 64, height: 64, background: 'black', shadowResolution: 512 };
    const viewer = new sultana.Viewer({ world, ...usual, adaptiveQuality: false, ...options });
    viewer.lookAt([-5, 0, 0], [0, 0, 0]);
    const { size } = viewer.display;
    const find = (matches: (color: Rgb) => boolean, pixels = viewer.readPixels()): number[] =>
      [...Array(pixels.length / 4).keys()].filter((i) =>
        matches([...pixels.subarray(4 * i, 4 * i + 3)]),
      );
    const kit: Kit = {
      world,
      viewer,
      pixelOf(point) {
        const { x, y } = new sultana.three.Vector3(...point).project(viewer.camera);
        return [(size.x * (1 + x)) / 2, (size.y * (1 - y)) / 2];
      },
      colorAt(point, pixels = viewer.readPixels()) {
        const [x, y] = kit.pixelOf(point).map(Math.floor);
        return [...pixels.subarray(4 * (size.x * y + x)).subarray(0, 3)];
      },
      hueAt(point, pixels) {
        const color = kit.colorAt(point, pixels);
        const [, second, most] = color.toSorted((a, b) => a - b);
        if (most - second > 40) return ['red', 'green', 'blue'][color.indexOf(most)];
        return most < 8 ? 'black' : 'grey';
      },
      count: (matches, pixels) => find(matches, pixels).length,
      middleOf(matches) {
        const found = find(matches);
        const mean = (of: (i: number) => number): number =>
          found.reduce((sum, i) => sum + of(i) + 0.5, 0) / found.length;
        return [mean((i) => i % size.x), mean((i) => Math.floor(i / size.x))];
      },
      addBox(appearance, position, size = 1) {
        const box = world.addBox(size, size, size, 1, { appearance, name: appearance });
        box.setPosition(position);
        return box;
      },
    };
    return kit;
  };
}

/** Its page has `makeKit` too. */
export const test = base.extend({
  page: async ({ page }, run) => {
    await page.evaluate(install);
    await run(page);
  },
});

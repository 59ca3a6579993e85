// Rough ground with no edge: a height is a function of the seed and the place, and the part that
// the engine holds moves along with the robot.
import type { HeightField } from '../../formats/world-model.ts';
import type { HeightMap } from '../../simulation/terrain.ts';
import type { WorldCore } from '../../simulation/world/world-core.ts';
import { Stream, uniformAt } from './chance.ts';

/** Between two independent heights, in metres. */
const CELL = 0.25;
/** Cells from the middle of the engine's part to its edge. */
const REACH = 32;

export interface Roughness {
  seed: number;
  /** Heights are uniform from `floor` to `floor + height`. */
  floor: number;
  height: number;
}

/** The square of the ground that goes `reach` cells each way from the grid point nearest (x, y). */
export function roughField(
  { seed, floor, height }: Roughness,
  x: number,
  y: number,
  reach = REACH,
): HeightField {
  const [i, j] = [Math.round(x / CELL), Math.round(y / CELL)];
  const samples = 2 * reach + 1;
  const heights = Float64Array.from({ length: samples ** 2 }, (_, n) => {
    const [column, row] = [n % samples, Math.floor(n / samples)];
    return floor + height * uniformAt(seed, Stream.terrain, i - reach + column, j - reach + row);
  });
  const size = 2 * reach * CELL;
  const grid = { xSamples: samples, ySamples: samples, xSize: size, ySize: size };
  return { ...grid, centerX: i * CELL, centerY: j * CELL, heights };
}

export class RoughGround {
  readonly roughness: Roughness;
  readonly #map: HeightMap;

  constructor(
    world: WorldCore,
    roughness: Roughness,
    [x, y]: readonly number[],
    material?: string,
  ) {
    this.roughness = roughness;
    const field = roughField(roughness, x, y);
    this.#map = world.addObject({ kind: 'heightMap', name: 'rough ground', material, field });
  }

  follow([x, y]: readonly number[]): void {
    const [centerX, centerY] = this.#map.getPose().position;
    if (Math.max(Math.abs(x - centerX), Math.abs(y - centerY)) < (REACH * CELL) / 2) return;
    const field = roughField(this.roughness, x, y);
    this.#map.update(field.centerX, field.centerY, field.xSize, field.ySize, field.heights);
  }
}

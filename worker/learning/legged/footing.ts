// What a robot that cannot see knows of the ground: where its feet last stood.
import { solveColumns, mapThree } from '../../math/columns.ts';
import { add, scale, subtract, ZERO, type Vec3 } from '../../math/spatial.ts';
import { ALL_FEET, stands } from './gait.ts';

export class Footing {
  /** The centre of each foot, in the world. */
  readonly footholds: Vec3[];
  /** The ground is the plane through `centre` that rises by `slope` along x and y. */
  centre: Vec3;
  slope: readonly [x: number, y: number] = [0, 0];

  constructor(feet: readonly Vec3[]) {
    this.footholds = [...feet];
    this.centre = mean(feet);
    this.update(feet, ALL_FEET, 1);
  }

  /** z = x · plane[0] + y · plane[1] + plane[2] */
  get plane(): Vec3 {
    return [...this.slope, this.heightAt(0, 0)];
  }

  heightAt(x: number, y: number): number {
    const { centre, slope } = this;
    return centre[2] + slope[0] * (x - centre[0]) + slope[1] * (y - centre[1]);
  }

  /** Moves the plane by `share` of the way to the least-squares one through the footholds. */
  update(feet: readonly Vec3[], mode: number, share: number): void {
    feet.forEach((foot, leg) => {
      if (stands(mode, leg)) this.footholds[leg] = foot;
    });
    const [x, y, z] = mean(this.footholds);
    const offsets = this.footholds.map((foothold) => subtract(foothold, [x, y, z]));
    const [xs, ys, zs] = mapThree((i) =>
      offsets.reduce((sum, offset) => add(sum, scale(offset, offset[i])), ZERO),
    );
    // The ridge keeps feet that are nearly in a line from tilting the plane about it.
    const ridge = 0.01 * (xs[0] + ys[1]) + 1e-12;
    const fit = solveColumns(
      [
        [xs[0] + ridge, xs[1], 0],
        [ys[0], ys[1] + ridge, 0],
        [0, 0, 1],
      ],
      zs,
    );
    const toward = (from: number, to: number): number => from + share * (to - from);
    this.centre = [x, y, toward(this.heightAt(x, y), z)];
    this.slope = [toward(this.slope[0], fit[0]), toward(this.slope[1], fit[1])];
  }
}

export function mean(points: readonly Vec3[]): Vec3 {
  return scale(points.reduce(add), 1 / points.length);
}

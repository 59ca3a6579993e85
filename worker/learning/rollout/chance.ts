import { mix } from '../../formats/terrain/perlin.ts';

/** Each use of a seed has numbers of its own, so that adding terrain does not change the pushes. */
export const Stream = {
  pushes: 1,
  terrain: 2,
  weights: 3,
  batches: 4,
  tasks: 5,
  samples: 6,
} as const;

/** Uniform in [0, 1), and the same for the same whole numbers in every JavaScript engine. */
export function uniformAt(seed: number, stream: number, i: number, j: number): number {
  return (mix(mix(mix(mix(seed) + stream) + i) + j) >>> 0) / 2 ** 32;
}

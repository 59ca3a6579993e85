// What a sensor's message may cost before it is skipped. docs/perception.md lists the same numbers.

export const PERCEPTION_LIMITS = {
  /** An 8K frame has 33 million. */
  imagePixels: 36_000_000,
  /** What a browser's canvas can hold. */
  imageSide: 16_384,
  cloudPoints: 10_000_000,
  cloudFiles: 16,
  /** What one layer keeps while it decays. */
  trailClouds: 100,
  trailPoints: 2_000_000,
  heightMapCells: 4_000_000,
  frames: 4096,
  /** For each frame that moves. */
  transformSeconds: 10,
  transformSamples: 2000,
  /** Shared out evenly among all frames. */
  treeSamples: 200_000,
} as const;

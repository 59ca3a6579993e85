// What a file may cost before it is refused. docs/limits.md lists the same numbers.

export const MEGABYTE = 2 ** 20;

export const LIMITS = {
  fileBytes: 256 * MEGABYTE,
  /** A longer reference names no file, and is not searched for. */
  pathCharacters: 4096,

  zipBytes: 1024 * MEGABYTE,
  zipEntries: 50_000,
  /** Unpacked size over packed size. Meshes reach about 20, and bombs 1000. */
  zipRatio: 200,
  /** An archive that unpacks to less is harmless at any ratio. */
  zipRatioFromBytes: 32 * MEGABYTE,

  xmlCharacters: 128 * MEGABYTE,
  xmlElements: 500_000,
  xmlAttributes: 256,
  xmlDepth: 200,

  /** Of a length, mass or gain: beyond it, products of a few of them overflow. */
  magnitude: 1e15,

  meshTriangles: 5_000_000,
  meshVertices: 15_000_000,
  /** Counted each time that a node or a part is placed, since instancing multiplies them. */
  meshNodes: 100_000,
  meshNodeDepth: 200,
  polygonCorners: 10_000,

  /** On one robot. */
  sensors: 256,
  /** Pixels or samples each way. In all, a reading must fit in one message. */
  sensorSide: 16_384,
  cameraPixels: 10_000_000,
  lidarRays: 4_000_000,
  sensorRate: 100_000,
  sensorFileBytes: MEGABYTE,
  sensorSetParts: 500,

  heightSamples: 10_000_000,
  terrainOctaves: 16,

  /** What arrays, parameters and repeated includes may add to the files as written. */
  templateElements: 100_000,
  templateCharacters: 8_000_000,
  expressionDepth: 100,
  includes: 1000,
  /** Of includes, and of object classes made of others. */
  nesting: 32,
  /** Sums over a world, in which one line can repeat something large. */
  worldParts: 100_000,
  worldHeightSamples: 20_000_000,

  /** For each search of a folder on disk. */
  searchEntries: 50_000,
  searchDepth: 8,
} as const;

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatBytes(bytes: number): string {
  const [unit, name] = bytes < MEGABYTE ? [1024, 'KB'] : [MEGABYTE, 'MB'];
  return `${formatCount(Math.ceil(bytes / unit))} ${name}`;
}

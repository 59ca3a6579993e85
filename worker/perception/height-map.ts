// Height maps as surfaces: grid_map_msgs/msg/GridMap, and raisin_interfaces/msg/Heightmap.
import { quote } from '../formats/problem.ts';
import { type Cloud, isFinitePoint, shorten } from './cloud.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { BadMessage, checkCounts, checkLength, checkLimit } from './message.ts';

interface MultiArray {
  layout: { dim: { label: string; size: number }[]; data_offset: number };
  data: Float32Array;
}

export interface GridMapMessage {
  info: {
    resolution: number;
    length_x: number;
    length_y: number;
    pose: { position: { x: number; y: number } };
  };
  layers: string[];
  basic_layers: string[];
  data: MultiArray[];
  outer_start_index: number;
  inner_start_index: number;
}

export interface HeightmapMessage {
  sample_x: number;
  sample_y: number;
  size_x: number;
  size_y: number;
  center_x: number;
  center_y: number;
  height_vec: ArrayLike<number>;
  color: ArrayLike<number>;
}

type ByCell = (i: number, j: number) => number;

/** Cell (i, j) is at `origin + (i, j) × spacing`. Both spacings have the same sign. */
interface Lattice {
  counts: [x: number, y: number];
  origin: [x: number, y: number];
  spacing: [x: number, y: number];
  height: ByCell;
  intensity?: ByCell;
  /** 0xRRGGBB. */
  color?: ByCell;
}

/** A cell with no finite height leaves a hole. */
function toSurface({
  counts: [nx, ny],
  origin,
  spacing,
  height,
  intensity,
  color,
}: Lattice): Cloud {
  if (!isFinitePoint(origin[0], origin[1], spacing[0] * nx + spacing[1] * ny))
    throw new BadMessage('its position or size is not finite');
  const positions = new Float32Array(3 * nx * ny);
  const intensities = intensity && new Float32Array(nx * ny);
  const colors = color && new Uint8Array(3 * nx * ny);
  const triangles = new Uint32Array(6 * nx * ny);
  const pointOf = new Int32Array(nx * ny).fill(-1);
  let [points, corners] = [0, 0];

  function join(a: number, b: number, c: number): void {
    if (a < 0 || b < 0 || c < 0) return;
    triangles[corners++] = a;
    triangles[corners++] = b;
    triangles[corners++] = c;
  }

  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      const z = Math.fround(height(i, j));
      if (Number.isFinite(z)) {
        positions[3 * points] = origin[0] + i * spacing[0];
        positions[3 * points + 1] = origin[1] + j * spacing[1];
        positions[3 * points + 2] = z;
        if (intensities) intensities[points] = intensity(i, j);
        if (colors)
          for (let k = 0; k < 3; k++) colors[3 * points + k] = color(i, j) >> (16 - 8 * k);
        pointOf[cell] = points++;
      }
      if (i === 0 || j === 0) continue;
      // The square's corners, anticlockwise. It is split along a diagonal that has both its ends.
      const a = pointOf[cell - nx - 1];
      const b = pointOf[cell - nx];
      const c = pointOf[cell];
      const d = pointOf[cell - 1];
      join(a, b, c < 0 ? d : c);
      join(a < 0 ? b : a, c, d);
    }
  }
  const surface = shorten({ positions, intensities, colors }, points);
  return { ...surface, triangles: triangles.subarray(0, corners) };
}

/** Rows run along −x and columns along −y, in a circular buffer that begins at the start indices. */
export function decodeGridMap(map: GridMapMessage): Cloud {
  const { info, layers, basic_layers, outer_start_index: row0, inner_start_index: column0 } = map;
  const { resolution, pose } = info;
  if (!(resolution > 0)) throw new BadMessage(`its resolution is ${resolution} m`);
  const [rows, columns] = [info.length_x, info.length_y].map((m) => Math.round(m / resolution));
  checkCounts({
    'number of rows': rows,
    'number of columns': columns,
    'start index': row0 + column0,
  });
  checkLimit(Math.max(rows, 1) * Math.max(columns, 1), PERCEPTION_LIMITS.heightMapCells, 'cells');
  checkLength(map.data.length, layers.length, `${layers.length} layers`, 'arrays');
  const cells = `${rows} × ${columns} cells`;

  function layer(name: string | undefined, asBits = false): ByCell | undefined {
    if (name === undefined || !layers.includes(name)) return undefined;
    const { layout, data } = map.data[layers.indexOf(name)];
    const byRow = layout.dim[0]?.label === 'row_index';
    const sizes = layout.dim.map(({ size }) => size);
    if (sizes.length > 0 && sizes.join() !== (byRow ? [rows, columns] : [columns, rows]).join())
      throw new BadMessage(`the layout of its layer ${quote(name)} is not that of ${cells}`);
    const stored = data.subarray(layout.data_offset);
    checkLength(stored.length, rows * columns, `the ${cells} of ${quote(name)}`, 'numbers');
    const values = asBits ? new Uint32Array(stored.slice().buffer) : stored;
    const [down, across] = byRow ? [columns, 1] : [1, rows];
    return (i, j) => values[((i + row0) % rows) * down + ((j + column0) % columns) * across];
  }

  const height =
    layer('elevation') ?? layer('height') ?? layer(basic_layers[0]) ?? layer(layers[0]);
  if (!height) throw new BadMessage('it has no layers');
  return toSurface({
    counts: [rows, columns],
    // As in the grid_map library, the rest of the pose is ignored.
    origin: [
      pose.position.x + ((rows - 1) * resolution) / 2,
      pose.position.y + ((columns - 1) * resolution) / 2,
    ],
    spacing: [-resolution, -resolution],
    height,
    intensity: layer('intensity') ?? layer('traversability'),
    color: layer('color', true) ?? layer('rgb', true),
  });
}

/** Laid out as a world's height map is: x runs fastest, and the outer samples lie on the edges. */
export function decodeHeightmap(map: HeightmapMessage): Cloud {
  const { sample_x: nx, sample_y: ny, size_x, size_y, height_vec: heights, color } = map;
  checkCounts({ sample_x: nx, sample_y: ny });
  checkLimit(Math.max(nx, 1) * Math.max(ny, 1), PERCEPTION_LIMITS.heightMapCells, 'cells');
  checkLength(heights.length, nx * ny, `${nx} × ${ny} samples`, 'heights');
  const rgb = (at: number): number => (color[at] << 16) | (color[at + 1] << 8) | color[at + 2];
  return toSurface({
    counts: [nx, ny],
    origin: [map.center_x - size_x / 2, map.center_y - size_y / 2],
    spacing: [size_x / Math.max(nx - 1, 1), size_y / Math.max(ny - 1, 1)],
    height: (i, j) => heights[j * nx + i],
    color: color.length === 3 * nx * ny ? (i, j) => rgb(3 * (j * nx + i)) : undefined,
  });
}

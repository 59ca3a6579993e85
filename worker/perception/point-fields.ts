// Points from columns of bytes, which is what both a PointCloud2 and a .pcd file hold.
import { quote } from '../formats/problem.ts';
import { type Cloud, isFinitePoint, shorten } from './cloud.ts';
import { BadMessage } from './message.ts';

type Read = (view: DataView, at: number, little: boolean) => number;

/** Signed, unsigned or floating, and the size in bytes. */
const READERS = {
  I1: (view, at) => view.getInt8(at),
  U1: (view, at) => view.getUint8(at),
  I2: (view, at, little) => view.getInt16(at, little),
  U2: (view, at, little) => view.getUint16(at, little),
  I4: (view, at, little) => view.getInt32(at, little),
  U4: (view, at, little) => view.getUint32(at, little),
  I8: (view, at, little) => Number(view.getBigInt64(at, little)),
  U8: (view, at, little) => Number(view.getBigUint64(at, little)),
  F4: (view, at, little) => view.getFloat32(at, little),
  F8: (view, at, little) => view.getFloat64(at, little),
} satisfies Record<string, Read>;

export type NumberType = keyof typeof READERS;

export const isNumberType = (type: string): type is NumberType => Object.hasOwn(READERS, type);
export const sizeOf = (type: NumberType): number => Number(type[1]);

/** Its value for column i of row j is at `offset + i × stride + j × rowStep`. */
export interface PointField {
  name: string;
  type: NumberType;
  offset: number;
  stride: number;
}

export interface PointGrid {
  view: DataView;
  little: boolean;
  width: number;
  height: number;
  rowStep: number;
}

const INTENSITY_NAMES = ['intensity', 'intensities', 'i', 'reflectivity', 'reflectance', 'signal'];

function find<T extends { name: string }>(fields: readonly T[], ...names: string[]): T | undefined {
  return names
    .map((wanted) => fields.find(({ name }) => name.toLowerCase() === wanted))
    .find((field) => field !== undefined);
}

/** The fields that are drawn. A cloud with no z is flat. */
export function chooseFields<T extends { name: string }>(
  fields: readonly T[],
): { x: T; y: T } & Partial<Record<'z' | 'intensity' | 'packed' | 'r' | 'g' | 'b', T>> {
  const [x, y, z] = ['x', 'y', 'z'].map((name) => find(fields, name));
  if (!x || !y) {
    const names = quote(fields.map(({ name }) => name).join(' '));
    throw new BadMessage(`it has no field ${x ? 'y' : 'x'} among ${names}`);
  }
  const [r, g, b] = ['red', 'green', 'blue'].map((name) => find(fields, name[0], name));
  const intensity = find(fields, ...INTENSITY_NAMES);
  return {
    x,
    y,
    z,
    intensity,
    packed: find(fields, 'rgb', 'rgba'),
    ...(r && g && b && { r, g, b }),
  };
}

function readColumn(
  { view, little, width, height, rowStep }: PointGrid,
  { type, offset, stride }: PointField,
  column: Float32Array | Uint32Array = new Float32Array(width * height),
): Float32Array | Uint32Array {
  const read = READERS[type];
  for (let row = 0, out = 0; row < height; row++)
    for (let i = 0, at = offset + row * rowStep; i < width; i++, at += stride)
      column[out++] = read(view, at, little);
  return column;
}

/** As 0xRRGGBB. Separate channels are from 0 to 1 if floating, and fill 16 bits if they have them. */
function readColors(grid: PointGrid, fields: readonly PointField[]): Uint32Array | undefined {
  const { packed, r, g, b } = chooseFields(fields);
  const colors = (): Uint32Array => new Uint32Array(grid.width * grid.height);
  // Whatever type it claims, these are four bytes. As a float, half of all opaque colours are NaN.
  if (packed && sizeOf(packed.type) === 4)
    return readColumn(grid, { ...packed, type: 'U4' }, colors()) as Uint32Array;
  if (!r || !g || !b) return undefined;
  const channels = [r, g, b].map((field) => readColumn(grid, field));
  const exceeds = (most: number): boolean => channels.some((all) => all.some((one) => one > most));
  const white = exceeds(255) ? 65_535 : r.type[0] === 'F' && !exceeds(1) ? 1 : 255;
  const [red, green, blue] = channels.map((all) =>
    Uint8ClampedArray.from(all, (level) => (level * 255) / white),
  );
  return colors().map((_, i) => (red[i] << 16) | (green[i] << 8) | blue[i]);
}

/** Leaves out points that are not finite. The caller has checked that each field is inside the data. */
export function readPoints(grid: PointGrid, fields: readonly PointField[]): Cloud {
  const chosen = chooseFields(fields);
  const count = grid.width * grid.height;
  const [x, y, z] = [chosen.x, chosen.y, chosen.z].map((field) =>
    field ? readColumn(grid, field) : new Float32Array(count),
  );
  const intensities = chosen.intensity && (readColumn(grid, chosen.intensity) as Float32Array);
  const packed = readColors(grid, fields);
  const positions = new Float32Array(3 * count);
  const colors = packed && new Uint8Array(3 * count);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (!isFinitePoint(x[i], y[i], z[i])) continue;
    const at = 3 * kept;
    positions[at] = x[i];
    positions[at + 1] = y[i];
    positions[at + 2] = z[i];
    if (intensities) intensities[kept] = intensities[i];
    if (colors) {
      colors[at] = packed[i] >> 16;
      colors[at + 1] = packed[i] >> 8;
      colors[at + 2] = packed[i];
    }
    kept++;
  }
  return shorten({ positions, intensities, colors }, kept);
}

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cross, subtract, toVec3 } from '../math/spatial.ts';
import type { Cloud } from './cloud.ts';
import {
  decodeGridMap,
  decodeHeightmap,
  type GridMapMessage,
  type HeightmapMessage,
} from './height-map.ts';
import { decodeLaserScan, type LaserScanMessage } from './laser-scan.ts';
import { decodePointCloud, type PointCloudMessage } from './point-cloud.ts';
import { receiverOf, unlessRefused } from './testing/messages.ts';

const pointsOf = ({ positions }: Cloud) =>
  Array.from({ length: positions.length / 3 }, (_, i) =>
    toVec3(positions, 3 * i).map((v) => Math.round(v * 1e5) / 1e5 + 0),
  );

describe('PointCloud2', () => {
  const receive = receiverOf<PointCloudMessage>('sensor_msgs/msg/PointCloud2');
  const decode = (message: object) => decodePointCloud(receive(message));
  const TYPES = ['Int8', 'Uint8', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float32', 'Float64'];
  const floats = (names: string, ...values: number[]) => {
    const fields = names
      .split(' ')
      .map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 }));
    const [width, data] = [
      values.length / fields.length,
      new Uint8Array(Float32Array.from(values).buffer),
    ];
    return { fields, width, height: 1, point_step: 4 * fields.length, row_step: data.length, data };
  };

  test('of any datatypes, order, padding, shape and byte order gives its points', () => {
    const layout = fc.record({
      names: fc.shuffledSubarray(['x', 'y', 'z', 'intensity', 'ring'], { minLength: 5 }),
      kinds: fc.array(fc.tuple(fc.nat(7), fc.nat(3)), { minLength: 5, maxLength: 5 }),
      width: fc.integer({ min: 1, max: 4 }),
      height: fc.integer({ min: 1, max: 3 }),
      padding: fc.nat(5),
      big: fc.boolean(),
    });
    fc.assert(
      fc.property(layout, ({ names, kinds, width, height, padding, big }) => {
        let point_step = 0;
        const fields = names.map((name, i) => {
          const offset = point_step + kinds[i][1];
          point_step = offset + Number(TYPES[kinds[i][0]].replace(/\D/g, '')) / 8;
          return { name, offset, datatype: kinds[i][0] + 1, count: 1 };
        });
        const row_step = width * point_step + padding;
        const data = new Uint8Array(row_step * height).fill(0xff);
        const points = Array.from({ length: width * height }, (_, i) => {
          const at = Math.floor(i / width) * row_step + (i % width) * point_step;
          const entries = fields.map(({ name, offset, datatype }, k) => {
            const type = TYPES[datatype - 1];
            const value =
              type[0] === 'U' ? 255 - 5 * i - k : -1 - 5 * i - k + (type[0] === 'F' ? 0.5 : 0);
            new DataView(data.buffer)[`set${type}` as 'setInt16'](at + offset, value, !big);
            return [name, value];
          });
          return Object.fromEntries(entries);
        });
        const cloud = decode({
          fields,
          width,
          height,
          point_step,
          row_step,
          data,
          is_bigendian: big,
        });
        expect(pointsOf(cloud)).toEqual(points.map(({ x, y, z }) => [x, y, z]));
        expect([...cloud.intensities!]).toEqual(points.map(({ intensity }) => intensity));
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('leaves out points that are not finite, with their other fields', () => {
    const cloud = decode(floats('x y z reflectivity', NaN, 0, 0, 7, 1, 2, 3, 8, 0, 0, Infinity, 9));
    expect([pointsOf(cloud), [...cloud.intensities!]]).toEqual([[[1, 2, 3]], [8]]);
  });

  test('reads a packed colour whose bits are a NaN, and separate channels', () => {
    const packed = floats('x y z rgb', 0, 0, 0, 0);
    packed.data.set([0x30, 0x20, 0x90, 0xff], 12);
    expect([...decode(packed).colors!]).toEqual([0x90, 0x20, 0x30]);
    expect([...decode(floats('X Y r g b', 0, 0, 1, 0.2, 0)).colors!]).toEqual([255, 51, 0]);
  });

  test('may be empty, and needs no row_step for one row', () => {
    expect(pointsOf(decode({}))).toEqual([]);
    expect(pointsOf(decode({ ...floats('x y z', 1, 2, 3), row_step: 1 }))).toEqual([[1, 2, 3]]);
  });

  test.each([
    [{ width: 3, row_step: 36 }, '3 × 1 points of 12 bytes need 36 bytes, but its data has 24'],
    [{ width: 1, row_step: 12 }, 'need 12 bytes, but its data has 24'],
    [{ width: 1, height: 2, row_step: 8 }, 'its row_step is 8'],
    [{ width: 3, point_step: 8 }, 'its field "z" ends beyond the 8 bytes of a point'],
    [{ fields: floats('u v w').fields }, 'it has no field x among "u v w"'],
    [{ fields: [{ name: 'x' }, { name: 'y' }] }, 'unknown datatype 0'],
    [{ width: 4e9, height: 4e9 }, 'the limit is 10,000,000'],
  ])('with %o is refused', (change, cause) => {
    expect(() => decode({ ...floats('x y z', 1, 2, 3, 4, 5, 6), ...change })).toThrow(cause);
  });

  test('with any sizes gives finite points or a refusal', () => {
    const field = (name: string) =>
      fc.record({ name: fc.constant(name), offset: fc.nat(6), datatype: fc.nat(12) });
    const sizes = fc.record({
      fields: fc.tuple(field('x'), field('y'), field('rgb')),
      width: fc.nat(3),
      height: fc.nat(3),
      point_step: fc.nat(12),
      row_step: fc.nat(40),
    });
    fc.assert(
      fc.property(sizes, fc.nat(255), (size, byte) => {
        const data = new Uint8Array(size.row_step * size.height).fill(byte);
        return (
          unlessRefused(() => decode({ ...size, data }))?.positions.every(Number.isFinite) ?? true
        );
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('LaserScan', () => {
  const receive = receiverOf<LaserScanMessage>('sensor_msgs/msg/LaserScan');
  const scan = {
    angle_min: -Math.PI / 2,
    angle_increment: Math.PI / 2,
    range_min: 0.1,
    range_max: 9,
  };

  test('turns anticlockwise from angle_min, and leaves out what is no echo', () => {
    const ranges = [1, 2, 3, NaN, Infinity, 0.05, 10, 4];
    const cloud = decodeLaserScan(
      receive({ ...scan, ranges, intensities: ranges.map((_, i) => i) }),
    );
    expect(pointsOf(cloud)).toEqual([
      [0, -1, 0],
      [2, 0, 0],
      [0, 3, 0],
      [-4, 0, 0],
    ]);
    expect([...cloud.intensities!]).toEqual([0, 1, 2, 7]);
  });

  test('is refused if its arrays disagree, or its angles are not finite', () => {
    const decode = (change: object) => () =>
      decodeLaserScan(receive({ ...scan, ranges: [1, 2], ...change }));
    expect(decode({ intensities: [1] })).toThrow('2 ranges need 2 intensities, but its data has 1');
    expect(decode({ angle_increment: NaN })).toThrow('its angles are not finite');
  });
});

/** The area of its triangles as seen from above, which is negative for any that faces down. */
function areaOf({ positions, triangles }: Cloud): number {
  let area = 0;
  for (let at = 0; at < triangles!.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => toVec3(positions, 3 * triangles![at + k]));
    area += cross(subtract(b, a), subtract(c, a))[2] / 2;
  }
  return area;
}

describe('GridMap', () => {
  const receive = receiverOf<GridMapMessage>('grid_map_msgs/msg/GridMap');
  const decode = (message: object) => decodeGridMap(receive(message));

  /** Cells of 0.5 m about (10, 20), whose first is at the largest x and y. */
  function gridMap(
    rows: number,
    columns: number,
    at: (x: number, y: number) => number,
    start = [0, 0],
    byRow = false,
  ) {
    const data = new Float32Array(rows * columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        const [row, column] = [(i + start[0]) % rows, (j + start[1]) % columns];
        data[byRow ? row * columns + column : column * rows + row] = at(
          10 + rows / 4 - 0.25 - i / 2,
          20 + columns / 4 - 0.25 - j / 2,
        );
      }
    }
    const dim = [
      { label: 'column_index', size: columns },
      { label: 'row_index', size: rows },
    ];
    const layout = { dim: byRow ? dim.toReversed() : dim };
    return {
      info: {
        resolution: 0.5,
        length_x: rows / 2,
        length_y: columns / 2,
        pose: { position: { x: 10, y: 20 } },
      },
      layers: ['variance', 'elevation'],
      data: [
        { layout, data: data.map(() => 9) },
        { layout, data },
      ],
      outer_start_index: start[0],
      inner_start_index: start[1],
    };
  }

  test('is the same slope wherever its circular buffer starts, in either storage order', () => {
    const count = fc.integer({ min: 2, max: 6 });
    fc.assert(
      fc.property(count, count, fc.nat(), fc.nat(), fc.boolean(), (rows, columns, i, j, byRow) => {
        const surface = decode(
          gridMap(rows, columns, (x, y) => x + 10 * y, [i % rows, j % columns], byRow),
        );
        expect(pointsOf(surface)).toHaveLength(rows * columns);
        for (const [x, y, z] of pointsOf(surface)) expect(z).toBe(x + 10 * y);
        expect(areaOf(surface)).toBe(((rows - 1) * (columns - 1)) / 4);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test('has a hole about an unknown cell, and takes a colour layer', () => {
    const map = gridMap(3, 3, (x, y) => (x === 10 && y === 20 ? NaN : 1));
    map.layers[0] = 'color';
    map.data[0].data = new Float32Array(new Uint32Array(9).fill(0xc86432).buffer);
    const surface = decode(map);
    expect([pointsOf(surface).length, areaOf(surface)]).toEqual([8, 0.5]);
    expect([...surface.colors!.subarray(0, 3)]).toEqual([200, 100, 50]);
  });

  test('is refused if its sizes disagree', () => {
    const map = gridMap(3, 2, () => 1);
    const sized = (change: object) => () => decode({ ...map, info: { ...map.info, ...change } });
    expect(sized({ length_x: 2 })).toThrow('layer "elevation" is not that of 4 × 2 cells');
    expect(sized({ resolution: 1e-6 })).toThrow('the limit is 4,000,000');
    expect(sized({ resolution: 0 })).toThrow('its resolution is 0 m');
    map.data[1].data = new Float32Array(5);
    expect(sized({})).toThrow('need 6 numbers, but its data has 5');
  });
});

test('a Heightmap spans its size about its centre, with x running fastest', () => {
  const receive = receiverOf<HeightmapMessage>('raisin_interfaces/msg/Heightmap');
  const map = { sample_x: 3, sample_y: 2, size_x: 4, size_y: 1, center_x: 2, center_y: 0.5 };
  const surface = decodeHeightmap(receive({ ...map, height_vec: [1, 2, 3, 4, 5, 6] }));
  expect(pointsOf(surface).slice(1, 4)).toEqual([
    [2, 0, 2],
    [4, 0, 3],
    [0, 1, 4],
  ]);
  expect(areaOf(surface)).toBe(4);
  expect(() => decodeHeightmap(receive({ ...map, height_vec: [1] }))).toThrow('need 6 heights');
});

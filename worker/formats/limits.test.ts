// The limits that no reader's own tests pass, each from just beyond it.
import { describe, expect, it } from 'vitest';
import { expectLimit } from '../../testing/limits.ts';
import { World } from '../simulation/world.ts';
import { loadRobot } from './load-robot.ts';
import { loadWorld } from './load-world.ts';
import { MeshBuilder } from './mesh/mesh-builder.ts';
import { parseObjText } from './mesh/obj-text.ts';
import { mjcf, scene } from './mjcf/testing/models.ts';
import { parseWorld } from './parse-world.ts';
import { readPcd } from './pcd/pcd.ts';
import { evaluate } from './template/expression.ts';
import { Templates } from './template/template.ts';
import { gltf } from './testing/meshes.ts';
import { inertial, link, loadMesh, memoryFiles, robot } from './testing/robots.ts';
import { Budget } from './xacro/limits.ts';
import { parseXml } from './xml.ts';
import { refuseBomb } from './zip.ts';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const MB = 2 ** 20;
const load = (files) => loadWorld(Object.keys(files)[0], memoryFiles(files));

describe('sensors', () => {
  const post = async () => (await World.create()).addArticulatedSystem(robot(link('world', '')));

  it.each([
    [{ type: 'depth', width: 16_385, height: 1 }, 'from 1 to 16,384'],
    [{ type: 'spinning_lidar', yawSamples: 4001, pitchSamples: 1000 }, 'limit of 4,000,000 rays'],
    [{ type: 'imu', updateRate: 100_001 }, 'at most 100,000 Hz'],
    [{ type: 'spinning_lidar', spinRate: 100_001 }, 'at most 100,000 Hz'],
  ])('%j', async (properties, refusal) => {
    const carrier = await post();
    expect(() => carrier.addSensor('world', properties)).toThrow(refusal);
  });

  it('256 on a robot', async () => {
    const carrier = await post();
    const mount = (name) => carrier.addSensor('world', { type: 'imu', name });
    for (let i = 0; i < 256; i++) mount(`imu${i}`);
    expect(() => mount('more')).toThrow('at most 256 sensors');
  });

  it.each([
    [1, 501, 'over 500 shapes and sensors'],
    [257, 0, '256'],
  ])('%i sets of %i parts', async (sets, parts, cause) => {
    const joined = (i) =>
      `<link name="l${i}" sensor="kit.xml"/><joint name="j${i}" type="fixed"><parent link="base"/><child link="l${i}"/></joint>`;
    const files = memoryFiles({
      'a.urdf': robot(link('base'), times(sets, joined)),
      'kit.xml': `<sensor_set name="kit"><link>${'<visual/>'.repeat(parts)}</link></sensor_set>`,
    });
    const { warnings } = await loadRobot('a.urdf', files);
    expect(warnings).toMatchObject([{ cause: expect.stringContaining(cause) }]);
  });
});

describe('a world', () => {
  const classes = (text, objects) =>
    `<raisim><object_class>${text}</object_class><objects>${objects}</objects></raisim>`;
  const compound = (name, children) =>
    `<${name} type="compound" mass="1"><children>${children}</children></${name}>`;
  const BALL = '<sphere object_param="1"/>';

  it.each([
    [
      '32 nested classes',
      classes(
        times(34, (i) => compound(`c${i}`, i < 33 ? `<c${i + 1}/>` : BALL)),
        '<c0/>',
      ),
    ],
    [
      '100,000 compound shapes',
      classes(
        compound('c', BALL.repeat(9091)),
        times(11, (i) => `<c name="c${i}"/>`),
      ),
    ],
  ])('%s', (limit, text) => {
    expect(() => parseWorld(text)).toThrow(`limit of ${limit}`);
  });

  it('20,000,000 height samples', async () => {
    const terrain = (
      i,
    ) => `<heightmap name="h${i}" x_sample="2583" y_sample="2583" x_size="1" y_size="1">
      <terrain_properties frequency="1" z_scale="1" fractal_octaves="1" fractal_lacunarity="2" fractal_gain="0.5" step_size="0" seed="${i}"/></heightmap>`;
    const files = memoryFiles({
      'w.xml': `<raisim><objects>${times(3, terrain)}</objects></raisim>`,
    });
    await expect(loadWorld('w.xml', files)).rejects.toThrow('limit of 20,000,000 height samples');
  });

  it('100,000 robot links', async () => {
    const joined = (i) =>
      `<link name="l${i}"/><joint name="j${i}" type="fixed"><parent link="base"/><child link="l${i}"/></joint>`;
    const robots = times(1000, (i) => `<articulatedSystem name="r${i}" urdf_path="a.urdf"/>`);
    const files = {
      'w.xml': `<raisim><objects>${robots}\n<articulatedSystem name="more" urdf_path="b.urdf"/></objects></raisim>`,
      'a.urdf': robot(link('base'), times(99, joined)),
      'b.urdf': robot(link('base')),
    };
    await expect(load(files)).rejects.toThrow(
      /^w.xml:2:.*limit of 100,000 compound shapes and robot links/,
    );
  });

  const including = (...files) =>
    `<raisim>${files.map((file) => `<include value="${file}.xml"/>`).join('')}</raisim>`;

  it('1,000 includes', () =>
    expectLimit(1000, 'limit of 1,000 includes', (count) =>
      load({ 'w.xml': including(...Array(count).fill('a')), 'a.xml': including() }),
    ));

  it('32 nested includes', () =>
    expectLimit(32, 'limit of 32 nested files', (depth) => {
      const file = (_, i) => [`${i}.xml`, i < depth ? including(i + 1) : including()];
      return load(Object.fromEntries(Array.from({ length: depth + 1 }, file)));
    }));

  it('10,000,000 samples of one height map', async () => {
    const world = await World.create();
    const add = () => world.addHeightMap(0, 0, { xSamples: 909_091, ySamples: 11 });
    expect(add).toThrow('limit of 10,000,000');
  });

  it('16 octaves', async () => {
    const world = await World.create();
    expect(() => world.addHeightMap(0, 0, { fractalOctaves: 17 })).toThrow('limit of 16');
  });
});

describe('MJCF', () => {
  const hinges = (count, geom = () => '') =>
    `<body>${times(count, (i) => `<body><joint name="j${i}"/><geom size="1" ${geom(i)}/></body>`)}</body>`;

  it.each([
    ['100,000 copies', '<replicate count="100001"><site/></replicate>'],
    [
      '64 defaults',
      '',
      `<default>${times(65, (i) => `<geom/><default class="c${i}">`)}${'</default>'.repeat(66)}`,
    ],
    ['256 different contact filters', hinges(257, (i) => `contype="${i + 1}"`)],
    [
      '1,000 tied joints',
      hinges(1002),
      `<equality>${times(1001, (i) => `<joint joint1="j${i + 1}" joint2="j0"/>`)}</equality>`,
    ],
    [
      '200 degrees of freedom',
      hinges(201),
      '<actuator><position joint="j0" dampratio="1"/></actuator>',
    ],
    ['500,000 numbers', hinges(100), `<keyframe>${'<key/>'.repeat(5001)}</keyframe>`],
    [
      '10,000,000',
      '<geom type="hfield" hfield="h"/>',
      '<asset><hfield name="h" nrow="3163" ncol="3163" size="1 1 1 1"/></asset>',
    ],
  ])('%s', (limit, bodies, section = '') => {
    expect(() => scene(bodies, section)).toThrow(`limit of ${limit}`);
  });

  it('200 levels, with all includes', () =>
    expectLimit(200, /b\.xml.*limit of 200 nested levels/, (depth) => {
      const within = (count, inner) =>
        `${'<body>'.repeat(count)}${inner}${'</body>'.repeat(count)}`;
      // The two roots and <worldbody> are three of the levels.
      return load({
        'a.xml': mjcf(`<worldbody>${within(100, '<include file="b.xml"/>')}</worldbody>`),
        'b.xml': mjcf(within(depth - 103, '')),
      });
    }));

  it('100,000 elements, with all includes', async () => {
    const half = mjcf('<asset/>'.repeat(50_000));
    const files = { 'a.xml': half.replace('<asset/>', '<include file="b.xml"/>'), 'b.xml': half };
    await expect(load(files)).rejects.toThrow('limit of 100,000 elements');
  });

  describe('5,000,000 triangles', () => {
    const CORNERS = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n';
    const FACES = 'f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
    /** It has 500 meshes of 10,000 triangles and then one of 1, and one body of the first `used`. */
    function model(used, attributes, stated = '') {
      const mesh = (i) => `<mesh name="m${i}" file="${i < 500 ? 'a' : 'b'}.obj" ${attributes}/>`;
      const geoms = times(used, (i) => `<geom type="mesh" mesh="m${i}"/>`);
      return load({
        'a.xml': mjcf(
          `<asset>${times(501, mesh)}</asset>`,
          `<worldbody><body><freejoint/>${stated}${geoms}</body></worldbody>`,
        ),
        'a.obj': CORNERS + FACES.repeat(2500),
        'b.obj': `${CORNERS}f 1 2 3`,
      });
    }
    const STATED = '<inertial pos="0 0 0" mass="1" diaginertia="1 1 1"/>';

    it.each([
      ['weighed', '', ''],
      ['moved', 'refpos="1 0 0"', STATED],
    ])('that are %s', async (_, attributes, stated) => {
      await expect(model(501, attributes, stated)).rejects.toThrow('limit of 5,000,000 triangles');
    });

    it('does not count those that are neither', async () => {
      const mass = ({ objects }) => objects[0].model.links.at(-1).inertial.mass;
      expect(mass(await model(501, '', STATED))).toBe(1);
      // The tetrahedron, 2,500 times over.
      expect(mass(await model(1, 'inertia="exact"'))).toBeCloseTo((2500 * 1000) / 6, 3);
    });
  });
});

it.each([
  ['1,024 bits', '<v a="${2 ** 1025}"/>'],
  ['1,000 paths', times(1001, (i) => `<xacro:include filename="${i}.xacro" optional="true"/>`)],
  ['3 stars', '<xacro:include filename="*a*b*c*.xacro"/>'],
  ['100,000 characters', `<v a="\${xacro.load_yaml('a.yaml')}"/>`],
])('xacro: %s', async (limit, content) => {
  const files = memoryFiles({ 'a.xacro': robot(content), 'a.yaml': '#'.repeat(100_001) });
  await expect(loadRobot('a.xacro', files)).rejects.toThrow(`limit of ${limit}`);
});

it('a cloud that unpacks to over 512 MB', () => {
  const head = Buffer.from(
    'FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1\nDATA binary_compressed\n',
  );
  const sizes = new Uint8Array(Uint32Array.of(2 ** 23, 2 ** 29 + 1).buffer);
  expect(() => readPcd(Buffer.concat([head, sizes, Buffer.alloc(2 ** 23)]), 'a.pcd')).toThrow(
    'more than 512 MB',
  );
});

it('a mass of 1e15', () =>
  expectLimit(1e15, 'limit of 1e+15', (mass) =>
    loadRobot('a.urdf', memoryFiles({ 'a.urdf': robot(link('a', inertial(mass))) })),
  ));

it.each([
  ['1,024 MB', 1024 * MB, 1024 * MB],
  ['200 times its own size', 200 * MB, MB],
  ['200 times its own size', 32 * MB, 1000],
])('a zip: %s, at %i bytes', (limit, most, packedSize) =>
  expectLimit(most, `limit of ${limit}`, (size) =>
    refuseBomb([{ size, packedSize }], packedSize, 'a.zip'),
  ),
);

describe('templates', () => {
  const repeat = (count, content) => {
    const array = `<array idx="@@i" start="0" end="${count}" increment="1">${content}</array>`;
    return new Templates().expand(parseXml(`<root>${array}</root>`, 'a.xml'));
  };

  it('100,000 repeated elements', () =>
    expectLimit(100_000, 'limit of 100,000 repeated elements', (count) => repeat(count, '<a/>')));

  it('8,000,000 repeated characters', () =>
    expectLimit(8000, 'limit of 8,000,000 characters', (count) =>
      repeat(count, `<a x="${'0'.repeat(999)}"/>`),
    ));

  it('100 levels of an expression', () =>
    expectLimit(100, 'limit of 100 nested levels', (depth) =>
      evaluate(`${'('.repeat(depth)}1${')'.repeat(depth)}`, { file: 'a.xml' }),
    ));
});

describe('a mesh', () => {
  async function read(change) {
    const { warnings } = await loadMesh({ 'a.gltf': gltf(change) });
    if (warnings.length > 0) throw new Error(warnings[0].cause);
  }

  it('200 levels of nodes below the root', () =>
    expectLimit(200, 'limit of 200 nested nodes', (depth) => {
      const node = (_, i) => (i < depth ? { children: [i + 1] } : { mesh: 0 });
      return read({ nodes: Array.from({ length: depth + 1 }, node) });
    }));

  it('100,000 nodes and parts', () =>
    expectLimit(100_000, 'limit of 100,000 nodes', (count) =>
      new MeshBuilder('a.glb').enterNode(1, count),
    ));

  it('5,000,000 triangles of an OBJ, counted before a line is parsed', () => {
    const faces = `f ${'1 '.repeat(5002)}\n`.repeat(1000);
    expect(() => parseObjText(`v 0\n${faces}`)).toThrow('lacks a coordinate');
    expect(() => parseObjText(`v 0\n${faces}f 1/1 2/2 -1`)).toThrow('limit of 5,000,000 triangles');
  });

  it('15,000,000 vertices', async () => {
    const accessors = [{ componentType: 5126, count: 15_000_001, type: 'VEC3' }];
    await expect(read({ accessors })).rejects.toThrow('limit of 15,000,000 vertices');
  });

  it('256 MB of meshopt data', async () => {
    const view = (count) => ({
      extensions: { EXT_meshopt_compression: { buffer: 0, byteLength: 4, byteStride: 4, count } },
    });
    const refusal = 'meshopt data unpacks to 257 MB, over the limit of 256 MB';
    await expect(read({ bufferViews: [view(64 * MB), view(1)] })).rejects.toThrow(refusal);
  });
});

describe('xacro', () => {
  const expand = (content) =>
    loadRobot('a.xacro', memoryFiles({ 'a.xacro': robot(link('a'), content) }));
  const value = (expression) =>
    expand(`<xacro:property name="p" value="\${${expression}}" lazy_eval="false"/>`);

  it.each([
    [100_000, 'characters', (count) => `'a' * ${count}`],
    [100_000, 'items', (count) => `[0] * ${count}`],
    [1024, 'bits', (count) => `1 &lt;&lt; ${count - 1}`],
    [340, 'digits', (count) => `'%.${count}f' % 1`],
    // The expression itself is the first.
    [100, 'levels', (count) => `${'('.repeat(count - 1)}1${')'.repeat(count - 1)}`],
  ])('%i %s', (limit, unit, make) =>
    expectLimit(limit, `limit of ${limit.toLocaleString('en-US')} ${unit}`, (count) =>
      value(make(count)),
    ),
  );

  it('500 nested macros', () =>
    expectLimit(500, 'limit of 500 nested macros', (depth) =>
      expand(
        `<xacro:macro name="m" params="n"><xacro:if value="\${n > 1}"><xacro:m n="\${n - 1}"/></xacro:if></xacro:macro><xacro:m n="${depth}"/>`,
      ),
    ));

  it('a file that is open twice at once', () =>
    expectLimit(2, 'the includes form a cycle', (count) => {
      const again = `<xacro:property name="n" value="\${n - 1}" lazy_eval="false"/><xacro:if value="\${n}"><xacro:include filename="b.xacro"/></xacro:if>`;
      const first = `<xacro:property name="n" value="${count}"/><xacro:include filename="b.xacro"/>`;
      const files = { 'a.xacro': robot(link('a'), first), 'b.xacro': robot(again) };
      return loadRobot('a.xacro', memoryFiles(files));
    }));

  it('400,000 steps', () =>
    expectLimit(400_000, 'limit of 400,000 steps', (steps) => new Budget().spend(steps)));

  it('50,000 elements', async () => {
    await expect(expand('<v/>'.repeat(50_000))).rejects.toThrow('limit of 50,000 elements');
  });
});

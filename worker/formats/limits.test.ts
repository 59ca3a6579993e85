// The limits that no reader's own tests pass, each from just beyond it.
import { describe, expect, it } from 'vitest';
import { World } from '../simulation/world.ts';
import { loadRobot } from './load-robot.ts';
import { loadWorld } from './load-world.ts';
import { scene } from './mjcf/testing/models.ts';
import { parseWorld } from './parse-world.ts';
import { readPcd } from './pcd/pcd.ts';
import { link, memoryFiles, robot } from './testing/robots.ts';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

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

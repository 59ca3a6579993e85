import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { difference } from '../../../testing/numbers.ts';
import { World } from '../../index.ts';
import { quatFromRpy } from '../../math/spatial.ts';
import { loadRobot } from '../load-robot.ts';
import { formatProblem } from '../problem.ts';
import { summarizeRobot } from '../robot-summary.ts';
import { inertial, joint, link, memoryFiles, robot, visual, type Drop } from '../testing/robots.ts';
import { parseUrdf } from '../urdf/urdf.ts';
import { zipFiles } from '../world/export.ts';

const IMU = '<sensor name="imu" type="imu" update_rate="200"><limit acc_limit="50"/></sensor>';
const CAMERA = `<sensor name="eye" type="depth" update_rate="20"><origin xyz="1 0 0"/><data type="coordinates"/>
  <camera horizontal_fov="1.2"><image width="64" height="48"/><clip near="0.1" far="9"/>
  <noise type="uniform" mean="0" stddev="0.01"/></camera><update_rate>60</update_rate></sensor>`;
const LIDAR = `<sensor name="lidar" type="spinning_lidar" update_rate="20"><model name="L1"/><yaw samples="32"/>
  <pitch samples="4" min_angle="-0.1" max_angle="0.3"/><spin direction="clockwise" rate="10"/><range min="0.3" max="20"/></sensor>`;
const HOUSING = `${inertial(3)}${visual('<sphere radius="0.1"/>', '<material name="red"/>')}
  <collision><geometry><box size="1 1 1"/></geometry></collision>`;

const set = (content: string, origin = '') =>
  `<sensor_set name="kit">${origin}<link>\n${content}</link></sensor_set>`;
const CARRIER = robot(
  link('base'),
  '<link name="head" sensor="kit.xml" serial_number="7"/>',
  joint('continuous', 'base', 'head'),
  '<material name="red"><color rgba="1 0 0 1"/></material>',
);
const load = (drop: Drop, path = 'bot/urdf/bot.urdf') =>
  loadRobot(path, memoryFiles({ 'bot/urdf/bot.urdf': CARRIER, ...drop }));
const namesIn = ({ sensors = [] }) => sensors.map(({ name }) => name);

describe('a sensor set', () => {
  it('adds its sensors, mass and shapes to its link, all moved by its origin', async () => {
    const origin = `<origin xyz="0 0 2" rpy="0 0 ${Math.PI / 2}"/>`;
    const model = await load({
      'bot/sensors/kit.xml': set(HOUSING + IMU + CAMERA + LIDAR, origin),
    });
    expect(summarizeRobot(model)).toMatchObject({ mass: 4, com: [0, 0, 1.5], warnings: [] });
    expect(model.links[1]).toMatchObject({
      visuals: [{ color: [1, 0, 0, 1], origin: { position: [0, 0, 2] } }],
      collisions: [{ origin: { position: [0, 0, 2] } }],
    });
    expect(model.sensors).toMatchObject([
      { link: 'head', serialNumber: '7', accelerationLimit: 50, angularVelocityLimit: Infinity },
      { updateRate: 20, width: 64, horizontalFov: 1.2, far: 9, noise: { type: 'uniform' } },
      { model: 'L1', yawSamples: 32, maxPitch: 0.3, clockwise: true, spinRate: 10, near: 0.3 },
    ]);
    expect(difference(model.sensors[1].origin.position, [0, 1, 2])).toBeLessThan(1e-12);
  });

  it('is looked for beside the robot, in sensor, sensors, .. and ../sensors, and then by name', async () => {
    const folders = ['urdf', 'urdf/sensor', 'urdf/sensors', '.', 'sensors', 'elsewhere'];
    const files = folders.map((folder) => [
      `bot/${folder}/KIT.xml`,
      set(IMU.replace('name="imu"', `name="${folder}"`)),
    ]);
    for (const [i, folder] of folders.entries())
      expect(namesIn(await load(Object.fromEntries(files.slice(i))))).toEqual([folder]);
  });

  it('is reached through xacro, a template and a zip, and may be UTF-16', async () => {
    const xacro = CARRIER.replace('<robot', '<robot xmlns:xacro="http://ros.org/wiki/xacro"');
    const utf16 = new Uint8Array(
      Buffer.from(`\ufeff${set(IMU).replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    const zip = zipFiles(new Map([['sensors/kit.xml', utf16]]));
    const files = memoryFiles({
      'bot/a.xacro': xacro.replace('kit.xml', "${'kit'}.xml"),
      'bot/b.urdf': CARRIER.replace('kit.xml', '@@file'),
      'bot.zip': zip,
    });
    for (const path of ['bot/a.xacro', 'bot/b.urdf'])
      expect(namesIn(await loadRobot(path, files, { params: { file: 'kit.xml' } }))).toEqual([
        'imu',
      ]);
  });

  it('is listed as missing at its link', async () => {
    for (const model of [await load({}), parseUrdf(CARRIER, 'bot/urdf/bot.urdf')]) {
      expect([model.missing, model.sensors]).toEqual([['kit.xml'], undefined]);
      expect(formatProblem(model.warnings.at(-1))).toMatch(
        /bot.urdf:3:1: the sensor file "kit.xml"/,
      );
    }
  });

  it.each([
    [/kit.xml:2.*the sensor set is left out/, set('<sensor>'), []],
    [/kit.xml:1:1: the root element is "robot"/, CARRIER, []],
    [/kit.xml:1:1: .*has no <link>/, '<sensor_set/>', []],
    [/kit.xml: the file is over the limit of 1 MB/, ' '.repeat(2 ** 20 + 1), []],
    [/kit.xml:2.*mass -1 is negative/, set(inertial(-1) + IMU), []],
    [/negative principal moment/, set(inertial(1, 'ixx="-1" iyy="1" izz="1"') + IMU), []],
    [/kit.xml:3.*"eye": image width "6,4"/, set(CAMERA.replace('64', '6,4') + IMU), ['imu']],
    [/kit.xml:2.*"eye".*not 0 and 48/, set(CAMERA.replace('64', '0') + IMU), ['imu']],
    [
      /over the limit of 10,000,000/,
      set(CAMERA.replace('64', '3163').replace('48', '3162') + IMU),
      ['imu'],
    ],
    [/π radians, not 69/, set(CAMERA.replace('1.2', '69') + IMU), ['imu']],
    [/"sonar" is unknown/, set(LIDAR.replace('spinning_lidar', 'sonar') + IMU), ['imu']],
    [/has no <range>/, set(LIDAR.replace(/<range.*?>/, '') + IMU), ['imu']],
    [/already has a sensor of that name/, set(IMU + IMU), ['imu']],
    [/"acc_limt" of <limit> is not supported/, set(IMU.replace('limit=', 'limt=')), ['imu']],
  ])('reports %s, and keeps what it can', async (message, text, kept) => {
    const model = await load({ 'bot/urdf/kit.xml': text });
    const problems = model.warnings.map(formatProblem).filter((line) => line.includes('kit.xml'));
    expect([problems, namesIn(model)]).toEqual([[expect.stringMatching(message)], kept]);
  });

  it('never stops its robot from loading and running, however it is damaged', async () => {
    const text = set(HOUSING + IMU + CAMERA + LIDAR);
    const values = [...text.matchAll(/(?<==")[^"]*/g)];
    const junk = fc.constantFrom('', '0', '-1', '1e-300', '1e15', 'nan', '0.5', 'a"', '1 2 3');
    const property = fc.asyncProperty(fc.constantFrom(...values), junk, async (found, value) => {
      const damaged =
        text.slice(0, found.index) + value + text.slice(found.index + found[0].length);
      const world = await World.create();
      world.addArticulatedSystem(await load({ 'bot/urdf/kit.xml': damaged }));
      for (let step = 0; step < 10; step++) world.integrate();
      for (const sensor of world.getSensors()) sensor.capture()?.advance(() => false);
    });
    await fc.assert(property, { seed: 6, numRuns: 120 });
  });
});

describe('a Gazebo block', () => {
  const read = (sensor: string, reference = 'head') =>
    parseUrdf(
      robot(
        `<gazebo reference="${reference}"><mu1>1</mu1>${sensor}</gazebo>`,
        link('base'),
        link('head', ''),
        joint('fixed', 'base', 'head', '<origin xyz="0 0 1"/>'),
      ),
    );
  const sensor = (type: string, content = '') =>
    `<sensor name="s" type="${type}"><always_on>1</always_on>${content}</sensor>`;
  const LENS = `<horizontal_fov>1.4</horizontal_fov><image><width>80</width><height>60</height><format>R8G8B8</format></image>
    <clip><near>0.02</near><far>300</far></clip><noise><type>gaussian</type><stddev>0.007</stddev></noise>`;
  const lens = { horizontalFov: 1.4, width: 80, height: 60, near: 0.02, noise: { stddev: 0.007 } };

  it('reads the cameras and scanners from before SDFormat, whose angles are in degrees', () => {
    const { sensors, warnings } = read(`
      <sensor:camera name="eye"><imageSize>64 48</imageSize><hfov>90</hfov><farClip>9</farClip>
        <updateRate>20.0</updateRate><controller:x><updateRate>5</updateRate></controller:x></sensor:camera>
      <sensor:ray name="laser"><rangeCount>7</rangeCount><minAngle>-90</minAngle><maxAngle>45</maxAngle>
        <xyz>0 0 2</xyz><minRange>0.05</minRange><maxRange>10</maxRange></sensor:ray>
      <sensor:ray name="endless"/>`);
    expect(sensors).toMatchObject([
      { type: 'rgb', link: 'head', width: 64, horizontalFov: Math.PI / 2, far: 9, updateRate: 20 },
      { yawSamples: 7, fan: [-Math.PI / 2, Math.PI / 4], far: 10, origin: { position: [0, 0, 2] } },
    ]);
    expect(warnings).toMatchObject([{ cause: expect.stringMatching(/maxRange.*left out/) }]);
  });

  it.each([
    ['camera', '', ['rgb s']],
    ['depth', '', ['depth s']],
    ['depth', '<plugin name="p" filename="kinect.so"/>', ['depth s', 'rgb s_color']],
    ['depth_camera', '', ['depth s']],
    ['rgbd_camera', '', ['depth s', 'rgb s_color']],
  ])('gives a %s %s', (type, plugin, expected) => {
    const { sensors, warnings } = read(
      sensor(type, `<update_rate> 12.0 </update_rate><camera>${LENS}</camera>${plugin}`),
    );
    expect([warnings, sensors.map((found) => `${found.type} ${found.name}`)]).toEqual([
      [],
      expected,
    ]);
    for (const found of sensors) expect(found).toMatchObject({ ...lens, updateRate: 12, far: 300 });
  });

  it("gives each eye of a multicamera, SDFormat's defaults, and a depth camera's own clip", () => {
    const eyes = '<camera name="left"/><camera name="right"><pose>0 -0.07 0 0 0 0</pose></camera>';
    expect(read(sensor('multicamera', `<pose>1 0 0 0 0 0</pose>${eyes}`)).sensors).toMatchObject([
      { name: 's_left', width: 320, height: 240, horizontalFov: 1.047, updateRate: 30 },
      { name: 's_right', origin: { position: [1, -0.07, 0] } },
    ]);
    const clip = `<camera>${LENS}<depth_camera><clip><far>5</far></clip></depth_camera></camera>`;
    expect(read(sensor('rgbd', clip)).sensors).toMatchObject([
      { near: 0.02, far: 5 },
      { far: 300 },
    ]);
  });

  it.each([
    '<pose>0 0 0.5 0 0 1.5707963267949</pose>',
    '<pose degrees="true" relative_to="head">0 0 0.5 0 0 90</pose>',
    '<pose relative_to="base">0 0 1.5 0 0 1.5707963267949</pose>',
    '<pose rotation_format="quat_xyzw">0 0 0.5 0 0 1 1</pose>',
  ])('places %s through a fixed joint', async (pose) => {
    const world = await World.create();
    const [imu] = world.addArticulatedSystem(read(sensor('imu', pose))).getSensors();
    const expected = [0, 0, 1.5, ...quatFromRpy([0, 0, Math.PI / 2])];
    expect(difference([...imu.getPosition(), ...imu.getOrientation()], expected)).toBeLessThan(
      1e-9,
    );
  });

  it.each([
    ['ray', 'ray'],
    ['gpu_ray', 'ray'],
    ['gpu_lidar', 'lidar'],
    ['gpu_lidar', 'ray'],
  ])('gives a planar %s with <%s>', (type, tag) => {
    const scan = `<scan><horizontal><samples>720</samples><resolution>1</resolution>
      <min_angle>-2</min_angle><max_angle>2</max_angle></horizontal></scan>
      <range><min>0.1</min><max>30.0</max></range><noise><type>none</type><stddev>1</stddev></noise>`;
    const [lidar] = read(sensor(type, `<${tag}>${scan}</${tag}>`)).sensors;
    expect(lidar).toMatchObject({
      yawSamples: 720,
      fan: [-2, 2],
      pitchSamples: 1,
      minPitch: 0,
      far: 30,
    });
    expect(lidar).not.toHaveProperty('noise');
  });

  it.each([
    `<angular_velocity><x><noise type="gaussian"><stddev>1e-4</stddev></noise></x>
      <y><noise type="gaussian"><stddev>2e-4</stddev><bias_mean>1</bias_mean></noise></y></angular_velocity>
      <linear_acceleration><z><noise type="gaussian"><stddev>0.017</stddev></noise></z></linear_acceleration>`,
    '<noise><type>gaussian</type><rate><stddev>2e-4</stddev></rate><accel><stddev>0.017</stddev></accel></noise>',
  ])("gives an IMU's noise %#", (noise) => {
    expect(read(sensor('imu', `<imu>${noise}</imu>`)).sensors).toMatchObject([
      { angularVelocityNoise: { mean: 0, stddev: 2e-4 }, accelerationNoise: { stddev: 0.017 } },
    ]);
  });

  it.each([
    [/no link is named "neck"/, sensor('imu'), 'neck'],
    [/"contact" is not simulated/, sensor('contact'), 'head_joint'],
    [
      /update_rate "fast" is not a number/,
      sensor('imu', '<update_rate>fast</update_rate>'),
      'head',
    ],
    [/has 3 numbers/, sensor('imu', '<pose>1 2 3</pose>'), 'head'],
    [/<range> has no "max"/, sensor('ray', '<ray/>'), 'head'],
  ])('reports %s on its line', (message, text, reference) => {
    const { sensors, warnings } = read(text, reference);
    expect([sensors, warnings.map(({ line }) => line)]).toEqual([undefined, [2]]);
    expect(warnings[0].cause).toMatch(message);
  });
});

it('keeps every sensor, from a file or mounted since, through an export', async () => {
  const world = await World.create();
  const model = await load({ 'bot/urdf/kit.xml': set(HOUSING + IMU + CAMERA + LIDAR) });
  const [first, second] = [0, 1, 2].map(() => world.addArticulatedSystem(model));
  const noise = { type: 'gaussian', mean: 0.1, stddev: 0.2 } as const;
  const origin = { orientation: quatFromRpy([0.1, 0.2, 0.3]) };
  first.addSensor('base', { type: 'spinning_lidar', fan: [-1, 2], noise, seed: -4, origin });
  first.addSensor('base', { type: 'imu', name: '<"i">', angularVelocityNoise: noise });
  first.addSensor('base', { type: 'rgb' }).setUpdateRate(7);
  for (const sensor of second.getSensors()) second.removeSensor(sensor);

  const files = memoryFiles(Object.fromEntries(world.exportToXml()));
  const copy = await World.load('world.xml', files);
  const all = (of: World) =>
    of.getObjList().map((system) => system.getSensors().map((sensor) => sensor.getProperties()));
  expect(all(copy)).toEqual(all(world));
  expect(all(copy).map(({ length }) => length)).toEqual([6, 0, 3]);
  expect([copy.getObject(1).getTotalMass(), copy.describe().warnings]).toEqual([4, []]);
});

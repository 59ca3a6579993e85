// The one judge of a sensor's values, whether they come from a file, a call or the editor.
import { formatCount, LIMITS } from '../limits.ts';
import { quote } from '../problem.ts';
import type { CameraModel, ImuModel, LidarModel, Noise, SensorModel } from './sensor-model.ts';

/** Whether a value is as it should be, and what it should be. */
type Rule = [holds: boolean, demand: string];

/** Files round π/2 upward. */
const RIGHT_ANGLE = Math.PI / 2 + 0.01;

const within = (value: number, lower: number, upper: number): boolean =>
  typeof value === 'number' && value >= lower && value <= upper;

const rate = (what: string, value: number): Rule => [
  value > 0 && within(value, 0, LIMITS.sensorRate),
  `the ${what} must be above 0 and at most ${formatCount(LIMITS.sensorRate)} Hz, not ${value}`,
];

function grid(what: string, across: number, down: number, most: number): Rule[] {
  const isSide = (side: number): boolean =>
    Number.isInteger(side) && within(side, 1, LIMITS.sensorSide);
  return [
    [
      isSide(across) && isSide(down),
      `the ${what} must be whole numbers from 1 to ${formatCount(LIMITS.sensorSide)}, not ${across} and ${down}`,
    ],
    [across * down <= most, `${across} × ${down} is over the limit of ${formatCount(most)} rays`],
  ];
}

const reach = ({ near, far }: { near: number; far: number }): Rule => [
  within(near, 0, far) && near < far && within(far, 0, LIMITS.magnitude),
  `the range must go from 0 or more to something farther, not from ${near} to ${far}`,
];

const noise = (given?: Noise): Rule => [
  !given ||
    (['gaussian', 'uniform'].includes(given.type) &&
      Number.isFinite(given.mean) &&
      within(given.stddev, 0, LIMITS.magnitude)),
  'noise must be gaussian or uniform, with a mean, and a stddev of 0 or more',
];

const imuRules = (imu: ImuModel): Rule[] => [
  ...[imu.accelerationLimit, imu.angularVelocityLimit].map((limit): Rule => [
    limit > 0 && within(limit, 0, Infinity),
    `a limit must be above 0, not ${limit}`,
  ]),
  noise(imu.accelerationNoise),
  noise(imu.angularVelocityNoise),
];

const cameraRules = (camera: CameraModel): Rule[] => [
  ...grid('width and height', camera.width, camera.height, LIMITS.cameraPixels),
  [
    within(camera.horizontalFov, 1e-6, Math.PI - 1e-6),
    `the field of view must be between 0 and π radians, not ${camera.horizontalFov}`,
  ],
  reach(camera),
  noise(camera.noise),
];

const lidarRules = ({ fan, minPitch, maxPitch, ...lidar }: LidarModel): Rule[] => [
  ...grid('yaw and pitch samples', lidar.yawSamples, lidar.pitchSamples, LIMITS.lidarRays),
  [
    within(minPitch, -RIGHT_ANGLE, maxPitch) && within(maxPitch, minPitch, RIGHT_ANGLE),
    `the pitch must rise within ±π/2 radians, not go from ${minPitch} to ${maxPitch}`,
  ],
  [
    !fan || (Number.isFinite(fan[0]) && within(fan[1] - fan[0], 0, 4 * RIGHT_ANGLE)),
    `the yaw must rise by at most 2π radians, not go from ${fan?.[0]} to ${fan?.[1]}`,
  ],
  rate('spin rate', lidar.spinRate),
  reach(lidar),
  noise(lidar.noise),
];

function ownRules(sensor: SensorModel): Rule[] {
  if (sensor.type === 'imu') return imuRules(sensor);
  return sensor.type === 'spinning_lidar' ? lidarRules(sensor) : cameraRules(sensor);
}

/** Why this sensor cannot join the others of its robot. Nothing if it can. */
export function sensorFault(
  sensor: SensorModel,
  others: readonly SensorModel[] = [],
): string | undefined {
  const { name, link, seed } = sensor;
  const rules: Rule[] = [
    [typeof name === 'string' && name.trim() !== '', 'it must have a name'],
    [
      !others.some((other) => other.link === link && other.name === name),
      `the link ${quote(link)} already has a sensor of that name`,
    ],
    [others.length < LIMITS.sensors, `a robot has at most ${LIMITS.sensors} sensors`],
    [seed === undefined || Number.isInteger(seed), `the seed must be a whole number, not ${seed}`],
    rate('update rate', sensor.updateRate),
    ...ownRules(sensor),
  ];
  return rules.find(([holds]) => !holds)?.[1];
}

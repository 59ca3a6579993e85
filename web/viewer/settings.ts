import { MathUtils } from 'three';
import type { Vec3 } from '../../worker/math/spatial.ts';
import { checkNumber, checkVec3, type Vector } from '../../worker/simulation/arguments.ts';
import { checkPaint, type Paint } from './appearance.ts';
import { checkSwitch } from './visuals/arguments.ts';

/** Lengths are in metres, and angles in radians. */
export interface ViewSettings {
  background: Paint;
  /** How a world's ground is drawn. */
  ground: 'grid' | 'tiles' | 'none';
  groundColor: Paint;
  gridColor: Paint;
  gridSpacing: number;
  /** How dark a full shadow is on the grid, from 0 to 1. */
  gridShade: number;
  /** Takes the place of the chequer on the tiles. */
  groundTexture: TexImageSource | null;
  tileSize: number;
  /** What lies d away keeps exp(−(density·d)²) of its colour. */
  fogDensity: number;
  /** Each channel is raised to 1 / gamma, after the usual sRGB curve. */
  gamma: number;
  depthOfField: boolean;
  /** Null is the distance to what the camera looks at. */
  focusDistance: number | null;
  /** All within this of the focus is sharp, and all beyond twice this is fully blurred. */
  focusRange: number;
  blurRadiusPx: number;

  light: 'directional' | 'point';
  /** Of the way that a directional light shines. */
  lightYaw: number;
  lightPitch: number;
  /** Of a point light. */
  lightPosition: Vector;
  lightColor: Paint;
  lightStrength: number;
  ambient: number;
  shadows: boolean;
  shadowResolution: number;
  /** As a share of the shadow box's depth. */
  shadowBias: number;
  shadowStrength: number;
  shadowRadiusPx: number;
  /** Fits the shadow box to what is in view, whatever the six below say. */
  shadowFit: boolean;
  shadowHalfSize: number;
  shadowNear: number;
  shadowFar: number;
  /** How far ahead of the camera the box is centred, unless it has a centre. */
  shadowCenterOffset: number;
  shadowCenter: Vector | null;
  /** Where the box starts, if it is not to be centred at all. */
  shadowPosition: Vector | null;

  projection: 'perspective' | 'orthographic';
  navigation: 'orbit' | 'fly';
  /** Vertical. */
  fieldOfView: number;
  /** In flight, in m/s. */
  cameraSpeed: number;
  /** Null keeps a clip plane in proportion to the camera's distance. */
  near: number | null;
  far: number | null;
  /** Keeps what is followed in the middle of the view, and stops panning. */
  fixedTarget: boolean;
  /** Stops zooming. */
  fixedDistance: boolean;
  /** Whether W, A, S, D, Q and E fly, as I, J, K, L, U and O do. */
  wasd: boolean;
  clickSelects: boolean;
  adaptiveQuality: boolean;

  shapes: 'visual' | 'collision' | 'both';
  transparent: boolean;
  worldFrame: boolean;
  contactPoints: boolean;
  contactPointSize: number;
  contactForces: boolean;
  /** Of the largest force's arrow. */
  contactForceLength: number;
  centersOfMass: boolean;
  inertiaBoxes: boolean;
  jointAxes: boolean;
  /** Shows the id buffer in place of the picture. */
  pickBuffer: boolean;
}

/** How a view shows the surfaces. Sensors see them as they are. */
export type Dress = Pick<ViewSettings, 'shapes' | 'transparent'>;

type Check<T> = (what: string, value: T) => T;

const between =
  (least: number, most: number): Check<number> =>
  (what, value) => {
    if (checkNumber(what, value) >= least && value <= most) return value;
    throw new RangeError(`${what} must be from ${least} to ${most}, not ${value}.`);
  };

const oneOf =
  <T>(...choices: T[]): Check<T> =>
  (what, value) => {
    if (choices.includes(value)) return value;
    throw new RangeError(`${what} must be one of ${choices.join(', ')}, not ${String(value)}.`);
  };

const orNull =
  <T>(check: Check<T>): Check<T | null> =>
  (what, value) =>
    value === null ? null : check(what, value);

const image: Check<TexImageSource> = (what, value) => {
  if (typeof value === 'object' && 'width' in value) return value;
  throw new TypeError(`${what} must be an image, a canvas or an ImageBitmap.`);
};

const length = between(1e-6, 1e6);
const on: [boolean, Check<boolean>] = [true, checkSwitch];
const off: [boolean, Check<boolean>] = [false, checkSwitch];
const ABOVE: Vec3 = [0, 0, 5];

/** Each setting's default, and its check. */
const TABLE: { [Name in keyof ViewSettings]: [ViewSettings[Name], Check<ViewSettings[Name]>] } = {
  background: ['#1b1e24', checkPaint],
  ground: ['grid', oneOf('grid', 'tiles', 'none')],
  groundColor: ['#414753', checkPaint],
  gridColor: ['#7a8496', checkPaint],
  gridSpacing: [1, between(1e-12, 1e12)],
  gridShade: [0.5, between(0, 1)],
  groundTexture: [null, orNull(image)],
  tileSize: [2, length],
  fogDensity: [0, between(0, 100)],
  gamma: [1, between(0.1, 10)],
  depthOfField: off,
  focusDistance: [null, orNull(length)],
  focusRange: [1, length],
  blurRadiusPx: [6, between(0, 64)],

  light: ['directional', oneOf('directional', 'point')],
  lightYaw: [0, checkNumber],
  lightPitch: [MathUtils.degToRad(-30), checkNumber],
  lightPosition: [ABOVE, checkVec3],
  lightColor: [[0.85, 0.85, 0.85], checkPaint],
  lightStrength: [0.9, between(0, 100)],
  ambient: [1, between(0, 100)],
  shadows: on,
  shadowResolution: [2048, oneOf(128, 256, 512, 1024, 2048, 4096)],
  shadowBias: [0, between(-1, 1)],
  shadowStrength: [1, between(0, 1)],
  shadowRadiusPx: [1.5, between(0, 32)],
  shadowFit: off,
  shadowHalfSize: [12.5, length],
  shadowNear: [0.1, length],
  shadowFar: [55, length],
  shadowCenterOffset: [10, checkNumber],
  shadowCenter: [null, orNull<Vector>(checkVec3)],
  shadowPosition: [null, orNull<Vector>(checkVec3)],

  projection: ['perspective', oneOf('perspective', 'orthographic')],
  navigation: ['orbit', oneOf('orbit', 'fly')],
  fieldOfView: [MathUtils.degToRad(45), between(0.01, 3)],
  cameraSpeed: [3, between(0.1, 30)],
  near: [0.01, orNull(length)],
  far: [1000, orNull(length)],
  fixedTarget: off,
  fixedDistance: off,
  wasd: on,
  clickSelects: on,
  adaptiveQuality: on,

  shapes: ['visual', oneOf('visual', 'collision', 'both')],
  transparent: off,
  worldFrame: off,
  contactPoints: off,
  contactPointSize: [0.05, length],
  contactForces: off,
  contactForceLength: [0.3, length],
  centersOfMass: off,
  inertiaBoxes: off,
  jointAxes: off,
  pickBuffer: off,
};

export const DEFAULT_SETTINGS: Readonly<ViewSettings> = Object.freeze(
  Object.fromEntries(Object.entries(TABLE).map(([name, [value]]) => [name, value])),
) as unknown as ViewSettings;

/** The settings with these changes, if all of them are sound. One that is undefined is no change. */
export function withChanges(
  settings: Readonly<ViewSettings>,
  changes: Partial<ViewSettings>,
): Readonly<ViewSettings> {
  const next = { ...settings };
  function change<Name extends keyof ViewSettings>(name: Name): void {
    if (!Object.hasOwn(TABLE, name)) throw new RangeError(`There is no view setting "${name}".`);
    const value = changes[name];
    if (value !== undefined) next[name] = TABLE[name][1](name, value);
  }
  for (const name of Object.keys(changes)) change(name as keyof ViewSettings);
  for (const [near, far] of [
    ['near', 'far'],
    ['shadowNear', 'shadowFar'],
  ] as const) {
    if ((next[near] ?? 0) >= (next[far] ?? Infinity))
      throw new RangeError(`${near}, ${next[near]}, must be less than ${far}, ${next[far]}.`);
  }
  return Object.freeze(next);
}

// Our own scenes. Their files are under public/, and are loaded as if they had been dropped.

export interface GalleryScene {
  title: string;
  summary: string;
  /** Of the world file and of its picture, in public/worlds. */
  name: string;
  /** The other files that it needs. */
  assets: string[];
  /** What its robot starts under, if not its usual one. */
  controller?: string;
}

const SALUKI = [
  'worlds/classes/saluki.xml',
  'robots/saluki/saluki.urdf',
  ...['trunk', 'hip', 'thigh', 'shank'].map((part) => `robots/saluki/meshes/saluki_${part}.glb`),
];

const MEERKAT = [
  'robots/meerkat/meerkat.urdf',
  ...['ball', 'body', 'wheel'].map((part) => `robots/meerkat/meshes/meerkat_${part}.glb`),
];

/** The first is the scene of the first visit. */
export const GALLERY: GalleryScene[] = [
  {
    title: 'Flat ground',
    summary: 'Saluki, and room to build a course.',
    name: 'flat-ground',
    assets: SALUKI,
  },
  {
    title: 'Rough terrain',
    summary: 'Perlin hills and loose rocks.',
    name: 'rough-terrain',
    assets: SALUKI,
  },
  { title: 'Stairs', summary: 'Up five steps and down a ramp.', name: 'stairs', assets: SALUKI },
  {
    title: 'Newton’s cradle',
    summary: 'Wires and elastic impacts.',
    name: 'newtons-cradle',
    assets: [],
  },
  {
    title: 'Box stack',
    summary: 'Drag the ball to knock them down.',
    name: 'box-stack',
    assets: [],
  },
  {
    title: 'Ballbot',
    summary: 'Meerkat balances on a ball. Drive it round the skittles.',
    name: 'ballbot',
    assets: MEERKAT,
  },
  {
    title: 'Learned trot',
    summary: 'Drive Saluki by a network that learned from its MPC.',
    name: 'flat-ground',
    assets: SALUKI,
    controller: 'mpc_net',
  },
  {
    title: 'Learned balance',
    summary: 'Meerkat stays up by 33 numbers that it learned.',
    name: 'ballbot',
    assets: MEERKAT,
    controller: 'mpc_net',
  },
  {
    title: 'Arm and gripper',
    summary: 'Close the grip, then raise the shoulder.',
    name: 'arm',
    assets: ['robots/heron/heron.urdf'],
  },
  {
    title: 'Wheeled base',
    summary: 'Set the speed of each side’s wheels.',
    name: 'wheeled-base',
    assets: ['robots/badger/badger.urdf'],
  },
];

/** The world file comes first. */
export function pathsOf({ name, assets }: GalleryScene): string[] {
  return [`worlds/${name}.xml`, ...assets];
}

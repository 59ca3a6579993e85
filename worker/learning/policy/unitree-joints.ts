// The motors of Unitree's robots, by their index in its SDK.

const LEGS = ['FR', 'FL', 'RR', 'RL'];
const limb = (side: string, parts: string): string[] =>
  parts.split(' ').map((part) => `${side}_${part}`);
const both = (parts: string): string[] => [...limb('left', parts), ...limb('right', parts)];
const ARM = 'shoulder_pitch shoulder_roll shoulder_yaw elbow';
const WRIST = 'wrist_roll wrist_pitch wrist_yaw';

const FAMILIES: { name: string; sizes: number[]; motors: string[] }[] = [
  {
    name: 'quadrupeds',
    sizes: [12, 16],
    motors: [
      ...LEGS.flatMap((leg) => limb(leg, 'hip thigh calf')),
      ...LEGS.map((leg) => `${leg}_foot`),
    ],
  },
  {
    name: 'G1',
    sizes: [23, 29],
    motors: [
      ...both('hip_pitch hip_roll hip_yaw knee ankle_pitch ankle_roll'),
      ...limb('waist', 'yaw roll pitch'),
      ...both(`${ARM} ${WRIST}`),
    ],
  },
  {
    name: 'H1',
    sizes: [19],
    motors: [
      ...limb('right', 'hip_roll hip_pitch knee'),
      ...limb('left', 'hip_roll hip_pitch knee'),
      'torso',
      ...both('hip_yaw'),
      'unused',
      ...both('ankle'),
      ...limb('right', ARM),
      ...limb('left', ARM),
    ],
  },
];

/** The joints at some SDK indices, in the family that has the robot's names or else that many motors. */
export function unitreeJoints(
  indices: readonly number[],
  robotJoints: readonly string[] = [],
): { family: string; joints: string[] } | undefined {
  const candidates = FAMILIES.filter(({ motors }) =>
    indices.every((index) => index < motors.length),
  ).map(({ name, sizes, motors }) => ({
    family: name,
    sizes,
    joints: indices.map((index) => `${motors[index]}_joint`),
  }));
  return (
    candidates.find(({ joints }) => joints.every((joint) => robotJoints.includes(joint))) ??
    candidates.find(({ sizes }) => sizes.includes(indices.length))
  );
}

import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';

/**
 * Takes whole turns off continuous joints, and off their followers, until each is within half a turn
 * of its entry in `middles`, which are by axis.
 */
export function unwind(system: ArticulatedSystem, middles: ReadonlyMap<number, number>): void {
  const q = system.getGeneralizedCoordinate();
  const joints = system.getJoints();
  const turn = (name: string, angle: number): void => {
    for (const joint of joints) {
      const { mimic } = system.tree.bodies[joint.body].joint!;
      if (joint.name === name) q[joint.coordinateIndex] += angle;
      else if (mimic?.joint === name) turn(joint.name, mimic.multiplier * angle);
    }
  };
  let turned = false;
  for (const { name, type, coordinateIndex, velocityIndex } of joints) {
    const middle = middles.get(velocityIndex);
    if (type !== 'continuous' || middle === undefined) continue;
    const turns = Math.round((q[coordinateIndex] - middle) / (2 * Math.PI));
    if (turns !== 0) turn(name, -2 * Math.PI * turns);
    turned ||= turns !== 0;
  }
  if (turned) system.setGeneralizedCoordinate(q);
}

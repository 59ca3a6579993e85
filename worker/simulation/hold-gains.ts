// PD gains that hold any robot's pose, fitted to what each joint has to carry.
import { STANDARD_GRAVITY } from '../math/scalar.ts';
import { norm, subtract, toVec3, transformPoint } from '../math/spatial.ts';
import type { ArticulatedSystem } from './articulated/articulated-system.ts';
import { comOf, poseOf } from './body-access.ts';

/** How far a joint gives under the worst load of its own robot's weight: in rad, and in m. */
const SAG = { turning: 0.02, sliding: 0.001 };
/** In rad/s. Even a joint that carries nothing follows its target this briskly. */
const MIN_BANDWIDTH = 30;

interface Burden {
  mass: number;
  /** A bound on how far from the joint that mass, or a push from the ground, can act. */
  lever: number;
}

/** What hangs on each body's joint. */
function burdens(robot: ArticulatedSystem): Burden[] {
  const { storage, tree } = robot;
  const bodies = storage.posedBodies;
  const origins = bodies.map((body) => toVec3(body.position));
  const result = bodies.map((body, i): Burden => {
    const box = transformPoint(poseOf(body), toVec3(body.boxCenter));
    const toShapes =
      body.shapeCount > 0 ? norm(subtract(box, origins[i])) + norm(toVec3(body.boxHalf)) : 0;
    return {
      mass: body.mass,
      lever: Math.max(toShapes, norm(subtract(comOf(storage, i), origins[i]))),
    };
  });
  for (let i = bodies.length - 1; i > 0; i--) {
    const index = tree.bodies[i].parent;
    const parent = result[index];
    parent.mass += result[i].mass;
    parent.lever = Math.max(
      parent.lever,
      result[i].lever + norm(subtract(origins[i], origins[index])),
    );
  }
  return result;
}

/** Critically damped gains, the size of u. Mimic joints get none, since their leaders drive them. */
export function fitGains(robot: ArticulatedSystem): [kp: Float64Array, kd: Float64Array] {
  const n = robot.getDOF();
  const massMatrix = robot.getMassMatrix();
  const carried = burdens(robot);
  const kp = new Float64Array(n);
  const kd = new Float64Array(n);
  robot.tree.bodies.forEach(({ joint }, index) => {
    if (!joint || joint.mimic || joint.type === 'floating') return;
    const { firstDof, slides, turns } = robot.storage.bodies[index];
    const { mass, lever } = carried[index];
    // Any limb of a free robot may be one of two that it stands on.
    const load = robot.tree.floating ? Math.max(mass, carried[0].mass / 2) : mass;
    for (let i = firstDof; i < firstDof + slides + turns; i++) {
      const [arm, sag] = i < firstDof + slides ? [1, SAG.sliding] : [lever, SAG.turning];
      const ownInertia = massMatrix[i * n + i];
      kp[i] = Math.max((load * STANDARD_GRAVITY * arm) / sag, ownInertia * MIN_BANDWIDTH ** 2);
      kd[i] = 2 * Math.sqrt(kp[i] * (ownInertia + ((load - mass) * arm * arm) / 2));
    }
  });
  return [kp, kd];
}

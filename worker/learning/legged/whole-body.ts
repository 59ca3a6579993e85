// Joint torques that turn the full robot's base as the single body's forces would turn that body.
// Legs are not massless: they can be most of a robot's inertia in roll.
import { mapThree, solveDamped, UNIT_AXES } from '../../math/columns.ts';
import { add, cross, norm, subtract, toVec3, type Vec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import type { MotorCommand } from '../controller.ts';
import { mean } from './footing.ts';
import { stands } from './gait.ts';
import { InverseDynamics, type Contact, type TorqueSettings } from './torques.ts';

/** As shares of a leg's reach and of the feet's spread: a straight leg and two feet each lack an axis. */
const DAMPING = { leg: 0.05, feet: 0.3 };
/** Corrected forces may use this much more friction than the plan counts on. */
const SPARE_FRICTION = 1.4;

export function writeWholeBodyTorques(
  system: ArticulatedSystem,
  settings: TorqueSettings,
  input: Float64Array,
  { mode, friction }: { mode: number; friction: number },
  motors: MotorCommand,
): void {
  const dynamics = new InverseDynamics(system, settings, input);
  const standing = dynamics.contacts.filter((_, leg) => stands(mode, leg));
  for (const contact of standing) keepStill(contact, dynamics.acceleration);
  const needed = dynamics.neededForce();
  supplyMoment(standing, toVec3(needed), toVec3(needed, 3));
  for (const contact of standing)
    contact.force = intoCone(contact.force, SPARE_FRICTION * friction);
  dynamics.write(needed, motors);
}

/** A standing leg's joints undo what the base's acceleration would do to its foot. */
function keepStill({ arm, jacobian, dofs }: Contact, acceleration: Float64Array): void {
  const carried = add(toVec3(acceleration), cross(toVec3(acceleration, 3), arm));
  const undo = solveDamped(jacobian, DAMPING.leg * norm(jacobian[1]), carried);
  dofs.forEach((dof, k) => (acceleration[dof] -= undo[k]));
}

/**
 * Changes the forces as little as gives the wrench's moment about the feet's centre. Their sum stays:
 * correcting that too makes the base roll on rough ground.
 */
function supplyMoment(standing: Contact[], force: Vec3, moment: Vec3): void {
  const centre = mean(standing.map(({ arm }) => arm));
  const levers = standing.map(({ arm }) => subtract(arm, centre));
  const lacking = standing.reduce(
    (sum, contact, i) => subtract(sum, cross(levers[i], contact.force)),
    subtract(moment, cross(centre, force)),
  );
  const columns = levers.flatMap((lever) => mapThree((i) => cross(lever, UNIT_AXES[i])));
  const changes = solveDamped(columns, DAMPING.feet * norm(levers[0]), lacking);
  standing.forEach((contact, i) => (contact.force = add(contact.force, toVec3(changes, 3 * i))));
}

function intoCone([x, y, z]: Vec3, friction: number): Vec3 {
  const [up, along] = [Math.max(z, 0), Math.sqrt(x * x + y * y)];
  const share = along > friction * up ? (friction * up) / along : 1;
  return [share * x, share * y, up];
}

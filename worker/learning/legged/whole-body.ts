// Joint torques that turn the full robot's base as the single body's forces would turn that body.
// Legs are not massless: they can be most of a robot's inertia in roll.
import { mapThree, solveDamped, UNIT_AXES } from '../../math/columns.ts';
import { add, cross, norm, subtract, toVec3, type Vec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import type { MotorCommand } from '../controller.ts';
import { mean } from './footing.ts';
import { stands } from './gait.ts';
import { naturalTime, type Quadruped } from './quadruped.ts';
import { InverseDynamics, type Contact, type TorqueSettings } from './torques.ts';

/** As shares of a leg's reach and of the feet's spread: a straight leg and two feet each lack an axis. */
const DAMPING = { leg: 0.05, feet: 0.3 };
/** Corrected forces may use this much more friction than the plan counts on. */
const SPARE_FRICTION = 1.4;

export interface WholeBodySettings extends TorqueSettings {
  /** A joint's torque for each unit of error in its velocity, as its leg stands or swings. */
  kd: { standing: readonly number[]; swinging: number };
}

/** In units of the natural time. */
const VELOCITY_GAIN = 9;
/** In mass · size² / natural time. A standing leg that is damped much resists the forces' work. */
const KD = { standing: 0.02, swinging: 0.04 };

export function wholeBodySettings(robot: Quadruped): WholeBodySettings {
  const { legs, dofs, inertial, size } = robot;
  const unit = (inertial.mass * size ** 2) / naturalTime(robot);
  return {
    feet: legs.map(({ foot }) => foot),
    dofs,
    inertial,
    velocityGain: VELOCITY_GAIN / naturalTime(robot),
    kd: { standing: dofs.map(() => unit * KD.standing), swinging: unit * KD.swinging },
  };
}

/** Writes the velocity targets, their gains and the feedforward. */
export function writeWholeBodyTorques(
  system: ArticulatedSystem,
  settings: WholeBodySettings,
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
  settings.dofs.forEach((dof, i) => {
    const bears = standing.some(({ dofs }) => dofs.includes(dof));
    motors.kd[dof] = bears ? settings.kd.standing[i] : settings.kd.swinging;
    motors.feedforward[dof] += system.storage.dofs[dof].damping * motors.velocity[dof];
  });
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

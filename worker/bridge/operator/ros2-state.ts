// `robot_state` for a robot that has no power states, and so is simply ready to drive.
import { rotate, type Quat, type Vec3 } from '../../math/spatial.ts';
import type { Message } from '../../messages/definition.ts';
import { NO_STATUS, State, type ActuatorState } from '../../robot/messages.ts';
import { fields, items, real, text } from '../fields.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import type { Parts } from '../parts.ts';
import type { Profile } from '../profile/profile.ts';
import type { Driver } from './driver.ts';
import type { StateSource } from './state.ts';

export function followRos2(
  { feeds, upstream }: Parts,
  { topics = {}, battery_voltage }: Profile,
  driver: Driver,
): StateSource {
  // Several nodes may each publish some of the joints.
  const actuators = new Map<string, ActuatorState>();
  let [base, battery] = [{}, {}];
  const watch = (topic: string | undefined, hear: (message: Message) => void): (() => void)[] =>
    topic ? [feeds.watchDecoded(topic, hear)] : [];
  const stops = [
    ...watch(topics.joint_states, (message) => readJoints(message, actuators)),
    ...watch(topics.odom, (message) => (base = readBase(message))),
    ...watch(topics.battery, (message) => (battery = readBattery(message, battery_voltage))),
    upstream.replaced.add(() => {
      actuators.clear();
      base = battery = {};
    }),
  ];
  return {
    read: () => ({
      state: State.IN_CONTROL,
      ...base,
      ...battery,
      actuator_states: [...actuators.values()],
      command_sources: [driver.source() ?? []].flat(),
    }),
    close: () => stops.forEach((stop) => stop()),
  };
}

function readJoints(message: Message, actuators: Map<string, ActuatorState>): void {
  const [names, positions, velocities, efforts] = ['name', 'position', 'velocity', 'effort'].map(
    (key) => items(message[key]),
  );
  for (let i = 0; i < names.length; i++) {
    const name = text(names[i]);
    if (name.length > BRIDGE_LIMITS.nameCharacters) continue;
    if (actuators.size >= BRIDGE_LIMITS.joints && !actuators.has(name)) continue;
    const [position, velocity, effort] = [positions[i], velocities[i], efforts[i]].map(real);
    actuators.set(name, { name, position, velocity, effort, status: NO_STATUS, temperature: NaN });
  }
}

function readVector(value: unknown): Vec3 {
  const { x, y, z } = fields(value);
  return [real(x), real(y), real(z)];
}

/** Odometry's twist is on the base's axes, and the state's on the world's. */
function readBase(odometry: Message): object {
  const { position, orientation } = fields(fields(odometry.pose).pose);
  const { linear, angular } = fields(fields(odometry.twist).twist);
  const turn: Quat = [real(fields(orientation).w), ...readVector(orientation)];
  return {
    base_pos: readVector(position),
    base_quat: turn,
    base_lin_vel: rotate(turn, readVector(linear)),
    base_ang_vel: rotate(turn, readVector(angular)),
  };
}

/**
 * The state gives the charge as the voltage's place between two bounds. Without the profile's, they
 * are put 1 V apart so as to give the battery's own estimate, which some drivers send in percent.
 */
function readBattery(battery: Message, bounds?: [number, number]): object {
  const [voltage, share] = [battery.voltage, battery.percentage].map(real);
  const empty = voltage - (share > 1 ? share / 100 : share);
  const [min_voltage, max_voltage] = bounds ?? [empty, empty + 1];
  // ROS counts a discharge as negative.
  return { voltage, min_voltage, max_voltage, current: -real(battery.current) };
}

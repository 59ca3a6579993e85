// The robot's messages as they decode. docs/robot.md lists the topics and services that carry them.
import type { Pose, Vec3 } from '../math/spatial.ts';
import type { Stamp } from '../network/stamp.ts';

export const State = {
  COMM_DISABLED: 0,
  COMM_ENABLED: 1,
  MOTOR_READY: 2,
  MOTOR_COMMUTATION: 3,
  MOTOR_ENABLED: 4,
  IN_TEST_MODE: 5,
  STANDING_MODE: 6,
  IN_CONTROL: 7,
  SITDOWN_MODE: 8,
  MOTOR_DISABLED: 9,
  MOTOR_DAMPING: 10,
} as const;
export type State = (typeof State)[keyof typeof State];

export const ActuatorStatus = { OFF: 0, STANDBY: 33, RUNNING: 39 } as const;

/** What a bridge reports in place of a state, and of an actuator's status, that it cannot know. */
export const UNREACHABLE = -1;
export const NO_STATUS = 0xffff;

export function nameOfState(state: number): string {
  return Object.entries(State).find(([, code]) => code === state)?.[0] ?? `state ${state}`;
}

export interface ActuatorState {
  name: string;
  position: number;
  velocity: number;
  effort: number;
  status: number;
  temperature: number;
}

export interface CommandSource {
  topic: string;
  priority: number;
  network_id: string;
  listened: boolean;
  online: boolean;
  selected: boolean;
}

export interface RobotState {
  timestamp: Stamp;
  state: number;
  reason: string;
  base_pos: Float64Array;
  base_quat: Float64Array;
  base_lin_vel: Float64Array;
  base_ang_vel: Float64Array;
  voltage: number;
  min_voltage: number;
  max_voltage: number;
  current: number;
  actuator_states: ActuatorState[];
  command_sources: CommandSource[];
}

export interface JointState {
  name: string[];
  position: Float64Array;
  velocity: Float64Array;
  effort: Float64Array;
}

export interface VelocityCommand {
  x_vel: number;
  y_vel: number;
  yaw_rate: number;
}

export interface ModuleList {
  controllers: string[];
  loaded_controller: number;
}

export interface Jog {
  names: string[];
  velocities: Float64Array;
  link: string;
  target: Xyz;
  point: Xyz;
}

export interface LoadPolicyRequest {
  manifest: string;
  model: Uint8Array;
  external_data: { name: string; data: Uint8Array }[];
}

/** What most services answer. */
export interface Outcome {
  success: boolean;
  message: string;
}

export const done = (message: string): Outcome => ({ success: true, message });
export const refused = (message: string): Outcome => ({ success: false, message });

interface Xyz {
  x: number;
  y: number;
  z: number;
}

/** geometry_msgs/msg/Pose. */
export interface PoseMessage {
  position: Xyz;
  orientation: Xyz & { w: number };
}

export const toXyz = ([x, y, z]: Vec3): Xyz => ({ x, y, z });

export const fromXyz = ({ x, y, z }: Xyz): Vec3 => [x, y, z];

export function toPoseMessage({ position, orientation: [w, ...axis] }: Pose): PoseMessage {
  return { position: toXyz(position), orientation: { ...toXyz(axis), w } };
}

export function fromPoseMessage({ position: p, orientation: q }: PoseMessage): Pose {
  return { position: [p.x, p.y, p.z], orientation: [q.w, q.x, q.y, q.z] };
}

// A Raibo as raisin_bridge shows it to ROS 2, made from the published manuals: its types, power
// states and command arbitration. It has no physics, and was never compared with a real robot.
import type { RosRobot, Values } from './ros-robot.ts';

const RULE = '='.repeat(80);
const RESULT = 'bool success\nstring message';
const nested = (name: string, text: string): string => `\n${RULE}\nMSG: ${name}\n${text}`;
const reals = (names: string): string => names.replace(/\w+ ?/g, (name) => `float64 ${name}\n`);

const STATE = [
  'builtin_interfaces/Time timestamp\nraisin_interfaces/ActuatorState[] actuator_states',
  '\nfloat64[3] base_pos\nfloat64[4] base_quat\nfloat64[3] base_lin_vel\nfloat64[3] base_ang_vel',
  '\nraisin_interfaces/Imu imu\n',
  reals('max_voltage min_voltage max_current voltage current body_temperature'),
  'int32 state\nint32 joy_listen_type\nraisin_interfaces/JoyListen[] joy_listen_state',
  nested(
    'raisin_interfaces/ActuatorState',
    `string name\n${reals('position velocity effort')}uint16 status\nfloat64 temperature`,
  ),
  nested(
    'raisin_interfaces/Imu',
    reals('quaternion_w quaternion_x quaternion_y quaternion_z') +
      reals('angular_velocity_x angular_velocity_y angular_velocity_z') +
      reals('linear_acceleration_x linear_acceleration_y linear_acceleration_z'),
  ),
  nested(
    'raisin_interfaces/JoyListen',
    'string topic\nstring network_id\nbool selected\nbool online',
  ),
].join('');
const WAYPOINT = nested('raisin_interfaces/Waypoint', `string frame\n${reals('x y z')}bool use_z`);
const ROUTE = 'raisin_interfaces/Waypoint[] waypoints\nuint8 repetition\nuint8 current_index';

export const RAIBO_JOINTS = ['LF', 'RF', 'LH', 'RH'].flatMap((leg) =>
  ['HAA', 'HFE', 'KFE'].map((joint) => `${leg}_${joint}`),
);
/** Its heading, in rad. */
export const RAIBO_YAW = 0.6;
const BRIDGE_ID = 'raisin_bridge-2781268307830';
/** In order of priority. */
const SOURCES = ['joy/rf', 'joy/gui', 'vel_cmd/autonomy', 'vel_cmd/path_planning'];
const TICK_MS = 20;
const [DELAY_MS, FADE_MS, MOTION_MS] = [500, 500, 100];
const ACCELERATION = [8, 4, 4];
/** From these states, through one, to another. */
const STEPS: Record<string, [from: number[], through: number, to: number]> = {
  turn_on: [[0], 1, 2],
  init_motor: [[2, 9], 3, 4],
  joint_test: [[4], 5, 4],
  stand_up: [[4], 6, 7],
  sit_down: [[7], 8, 4],
  stop_motor: [[3, 4, 5, 6, 7, 8], 9, 9],
  turn_off: [[1, 2, 3, 4, 5, 6, 7, 8, 9], 0, 0],
};

export interface RaiboOptions {
  namespace?: string;
  quaternionOrder?: 'wxyz' | 'xyzw';
  /** Whether it is a later release, with more fields, which refuses an empty list of waypoints. */
  later?: boolean;
  isReal?: boolean;
}

export class Raibo {
  state = 0;
  /** Forward, left and yaw, after arbitration. */
  command = [0, 0, 0];
  waypoints: Values[] = [];
  /** Whose each source is listened to, by topic. */
  readonly listened = new Map<string, string>();
  /** While it is, raisin_bridge answers each call with a default response. */
  isDown = false;
  readonly #robot: RosRobot;
  readonly #options: RaiboOptions;
  readonly #timer: ReturnType<typeof setInterval>;
  #isTested = false;
  #motion?: { to: number; endMs: number };
  #joy?: { axes: number[]; atMs: number };
  #heard = 0;

  constructor(robot: RosRobot, options: RaiboOptions = {}) {
    this.#robot = robot;
    this.#options = options;
    const { later, isReal = true } = options;
    const topic = (name: string, type: string, schema: string, make: () => object): void =>
      robot.addTopic(this.#at(name), `raisin_interfaces/msg/${type}`, { schema, make, hz: 50 });
    topic('robot_state', 'RobotState', (later ? 'uint8 mode\n' : '') + STATE, () => this.#report());
    topic(
      'joint_states',
      'JointStates',
      'float64 timestamp\nint32 num_joints\nraisin_interfaces/JointState[] joint_states' +
        nested('raisin_interfaces/JointState', reals('joint_position joint_velocity')),
      () => ({ num_joints: 0, joint_states: [] }),
    );
    const command = reals(
      'x_pos y_pos x_vel y_vel yaw_rate pitch_angle body_height pan_dir tilt_dir',
    );
    topic('command', 'Command', command, () => {
      const [x_vel, y_vel, yaw_rate] = this.command;
      return { x_vel, y_vel, yaw_rate };
    });

    for (const name of Object.keys(STEPS))
      this.#serve(name, 'std_srvs/srv/Trigger', '', RESULT, () => this.#step(name));
    const own = (type: string): string => `raisin_interfaces/srv/${type}`;
    this.#serve('set_listen', own('String'), 'string data', RESULT, ({ data }) =>
      this.#setListen(data as string),
    );
    this.#serve('load_controller', own('String'), 'string data', RESULT, ({ data }) => ({
      success: ['blind_locomotion', 'vision_locomotion'].includes(data as string),
      message: `Asked for ${data as string}.`,
    }));
    const description = `bool success\nbool is_real_robot\nstring robot_model\n${reals('max_voltage min_voltage')}`;
    this.#serve('describe_robot', own('RobotDescription'), '', description, () => ({
      success: true,
      is_real_robot: isReal,
      robot_model: 'raibo2',
      max_voltage: 84,
      min_voltage: 60,
    }));
    const route = ROUTE + (later ? '\nbool infinite_loop' : '') + WAYPOINT;
    this.#serve('planning/set_waypoints', own('SetWaypoints'), route, RESULT, ({ waypoints }) => {
      if (later && (waypoints as Values[]).length === 0)
        return { success: false, message: 'No waypoints.' };
      this.waypoints = waypoints as Values[];
      return { success: true };
    });
    this.#serve('planning/get_waypoints', own('GetWaypoints'), '', `${RESULT}\n${route}`, () => ({
      success: true,
      waypoints: this.waypoints,
    }));
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #at(name: string): string {
    return `${this.#options.namespace ?? ''}/${name}`;
  }

  #serve(
    name: string,
    type: string,
    request: string,
    response: string,
    handle: (request: Values) => object,
  ): void {
    this.#robot.addService(this.#at(name), type, {
      request,
      response,
      handle: (asked) => (this.isDown ? {} : handle(asked)),
    });
  }

  #step(name: string): object {
    const [from, through, to] = STEPS[name];
    if (!from.includes(this.state))
      return { success: false, message: `Not in state ${this.state}.` };
    if (name === 'stand_up' && !this.#isTested)
      return { success: false, message: 'Run joint_test first.' };
    this.#isTested = name === 'joint_test' || (this.#isTested && name !== 'turn_off');
    this.state = through;
    this.#motion = { to, endMs: performance.now() + MOTION_MS };
    return { success: true };
  }

  #setListen(data: string): object {
    const [topic, network = ''] = data.split('<&>');
    if (!SOURCES.includes(topic)) return { success: false, message: 'No such source.' };
    if (network === '<CLOSE>') this.listened.delete(topic);
    else this.listened.set(topic, network);
    return { success: true };
  }

  #tick(): void {
    const nowMs = performance.now();
    for (const { name, message, atMs } of this.#robot.received.slice(this.#heard)) {
      if (name !== this.#at('joy/gui')) continue;
      this.#joy = { axes: Array.from(message.axes as number[]).slice(0, 3), atMs };
      if ((message.buttons as number[])[0]) this.state = 9;
    }
    this.#heard = this.#robot.received.length;
    if (this.#motion && nowMs >= this.#motion.endMs) {
      this.state = this.#motion.to;
      this.#motion = undefined;
    }
    const wanted = this.state === 7 ? this.#arbitrate(nowMs) : [0, 0, 0];
    this.command = this.command.map((now, i) => {
      const most = (ACCELERATION[i] * TICK_MS) / 1000;
      return Math.abs(wanted[i] - now) <= most
        ? wanted[i]
        : now + Math.sign(wanted[i] - now) * most;
    });
  }

  #arbitrate(nowMs: number): number[] {
    const winner = SOURCES.find((topic) => this.listened.has(topic));
    if (winner?.startsWith('vel_cmd/')) return [this.waypoints.length > 0 ? 0.5 : 0, 0, 0];
    if (winner !== 'joy/gui' || this.listened.get(winner) !== BRIDGE_ID || !this.#joy)
      return [0, 0, 0];
    const left = 1 - (nowMs - this.#joy.atMs - DELAY_MS) / FADE_MS;
    return this.#joy.axes.map((axis) => axis * Math.min(Math.max(left, 0), 1));
  }

  #report(): object {
    const [w, z] = [Math.cos(RAIBO_YAW / 2), Math.sin(RAIBO_YAW / 2)];
    const [forward] = this.command;
    const networks: Record<string, string | undefined> = {
      'joy/rf': 'railab_raibo-1',
      'joy/gui': this.#joy && BRIDGE_ID,
      'vel_cmd/autonomy': 'railab_raibo-1',
    };
    return {
      timestamp: { sec: 12, nanosec: 5 },
      actuator_states: RAIBO_JOINTS.map((name, i) => ({
        name,
        position: i / 10,
        status: this.state >= 4 && this.state <= 8 ? 39 : 33,
        temperature: 40,
      })),
      base_pos: [1, 2, this.state === 7 ? 0.5 : 0.15],
      base_quat: this.#options.quaternionOrder === 'xyzw' ? [0, 0, z, w] : [w, 0, 0, z],
      base_lin_vel: [forward * Math.cos(RAIBO_YAW), forward * Math.sin(RAIBO_YAW), 0],
      base_ang_vel: [0, 0, this.command[2]],
      max_voltage: 84,
      min_voltage: 60,
      voltage: 78,
      state: this.state,
      joy_listen_state: SOURCES.flatMap((topic) => {
        const network_id = networks[topic];
        return network_id
          ? [{ topic, network_id, online: true, selected: this.listened.has(topic) }]
          : [];
      }),
    };
  }
}

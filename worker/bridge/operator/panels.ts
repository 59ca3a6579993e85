// The topics and services that the studio's panels use, made of what the profile names.
import type { Message } from '../../messages/definition.ts';
import type { CallInfo } from '../../network/service.ts';
import type { ParameterDescription } from '../../parameters/value.ts';
import { withinMs } from '../../ros/session.ts';
import { real, text } from '../fields.ts';
import { callByFields } from '../gate.ts';
import { Offers, type Offer } from '../offers.ts';
import { Outflow } from '../outflow.ts';
import type { Parts } from '../parts.ts';
import { JOY, TRIGGERS, type Profile } from '../profile/profile.ts';
import { toOutcome } from './calls.ts';
import type { Driver } from './driver.ts';
import { followRaibo, toJointState, toOdometry } from './raibo-state.ts';
import { followRos2 } from './ros2-state.ts';
import { publishState, publishSteadily } from './state.ts';

const DESCRIBE_MS = 2000;
/** Topics that the panels read as the robot sends them. */
const ALIASES = ['joint_states', 'odom', 'tf', 'tf_static', 'command', 'module_list'] as const;
const BUTTONS = [...TRIGGERS, 'load_controller'] as const;

export class Panels {
  readonly #parts: Parts;
  readonly #driver: Driver;
  readonly #topics: Offers;
  readonly #services: Offers;
  #profile?: Profile;
  #asking?: Promise<Message>;

  constructor(parts: Parts, driver: Driver) {
    this.#parts = parts;
    this.#driver = driver;
    this.#topics = new Offers('panel topic', parts.problems, 'Correct the profile.');
    this.#services = new Offers('panel service', parts.problems, 'Correct the profile.');
  }

  /** Closes what was made for another profile. */
  withdraw(profile: Profile): void {
    if (profile === this.#profile) return;
    this.#topics.close();
    this.#services.close();
  }

  /** A button appears only while the robot has its service. */
  sync(profile: Profile): void {
    const { peer } = this.#parts.upstream;
    this.#profile = profile;
    const topics = Object.entries(this.#madeTopics(profile));
    this.#topics.sync(new Map(topics.map(([name, make]) => [name, offer(name, [profile], make)])));
    const buttons = Object.entries(buttonsOf(profile)).filter(([, to]) => peer?.services.has(to));
    this.#services.sync(
      new Map(
        buttons.map(([name, to]) => [
          name,
          offer(to, [profile], () => this.#serveButton(profile, name, to)),
        ]),
      ),
    );
  }

  /** The names of the topics that are made here. */
  topicNames(profile: Profile): string[] {
    return Object.keys(this.#madeTopics(profile));
  }

  /** It is real unless the robot itself says otherwise. */
  async describe(profile: Profile, robotName?: string): Promise<object> {
    // Any watcher may ask, so callers share one call.
    const answer = await (this.#asking ??= this.#askRobot(profile.services?.describe_robot)
      .catch((): Message => ({}))
      .finally(() => (this.#asking = undefined)));
    // The default answer of a service that is down would read as "not real".
    const said = answer.success === true ? answer : {};
    const [min_voltage, max_voltage] =
      profile.battery_voltage ?? [said.min_voltage, said.max_voltage].map(real);
    return {
      success: true,
      is_real_robot: said.is_real_robot !== false,
      robot_model: profile.name ?? (text(said.robot_model) || robotName) ?? '',
      min_voltage,
      max_voltage,
    };
  }

  async #askRobot(name = ''): Promise<Message> {
    const peer = this.#parts.gate.open('service', name);
    // Whatever a profile names here is called without arming, so it has to be a description.
    const { fields = [] } = peer.services.get(name)?.response.codec().definition ?? {};
    if (!fields.some((field) => field.name === 'is_real_robot')) return {};
    return withinMs(DESCRIBE_MS, undefined, (signal) => callByFields(peer, name, {}, signal));
  }

  #madeTopics(profile: Profile): Record<string, () => Outflow> {
    const [parts, driver] = [this.#parts, this.#driver];
    const { topics = {}, raibo, drive } = profile;
    const made: Record<string, () => Outflow> = {
      robot_state: () =>
        publishState(parts, () => (raibo ? followRaibo : followRos2)(parts, profile, driver)),
    };
    const fromState = (name: string, type: string, convert: (state: Message) => object): void => {
      made[name] = () =>
        new Outflow(parts.node, name, type, {
          whileWatched: (to) =>
            parts.feeds.watchDecoded(topics.robot_state!, (state) => to.publish(convert(state))),
        });
    };
    if (raibo && !topics.joint_states)
      fromState('joint_states', 'sensor_msgs/msg/JointState', toJointState);
    if (raibo && !topics.odom)
      fromState('odom', 'nav_msgs/msg/Odometry', (state) => toOdometry(state, profile));
    // A joystick's shares are no speeds.
    if (!topics.command && drive && drive.type !== JOY)
      made.command = () =>
        publishSteadily(parts, 'command', 'sultana_msgs/msg/VelocityCommand', () => ({
          read() {
            const [x_vel, y_vel, yaw_rate] = driver.command;
            return { x_vel, y_vel, yaw_rate };
          },
        }));
    return made;
  }

  #serveButton(profile: Profile, name: string, service: string): { close(): void } {
    const { node, gate } = this.#parts;
    const type = name === 'load_controller' ? 'sultana_msgs/srv/String' : 'std_srvs/srv/Trigger';
    const call = async (request: Message, { signal }: CallInfo): Promise<object> => {
      const answer = await callByFields(gate.open('service', service), service, request, signal);
      return toOutcome(profile, service, answer);
    };
    // A request that waited its turn could move the robot after a Stop that came behind it.
    return node.createService(name, type, call, { immediate: true });
  }
}

function offer(subject: string, basis: unknown[], make: () => { close(): void }): Offer {
  function open(): () => void {
    const made = make();
    return () => made.close();
  }
  return { subject, basis, open };
}

/** From the panels' names to the robot's. */
export function buttonsOf({ services = {} }: Profile): Record<string, string> {
  return Object.fromEntries(
    BUTTONS.flatMap((name) => (services[name] ? [[name, services[name]]] : [])),
  );
}

export function aliasesOf({ topics = {} }: Profile): Map<string, string> {
  return new Map(ALIASES.flatMap((name) => (topics[name] ? [[name, topics[name]] as const] : [])));
}

/** The speed limit's stepper shows its share of this. */
export function speedParameters({ drive }: Profile): ParameterDescription[] {
  if (!drive || drive.type === JOY) return [];
  const value = drive.max_speed;
  const description =
    'Forward and left in m/s, and yaw in rad/s. It is drive.max_speed in the profile.';
  const path = 'command_max_velocity';
  return [{ path, dtype: 'vector<double>', value, default: value, description, readOnly: true }];
}

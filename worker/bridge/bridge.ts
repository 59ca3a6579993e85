import { toError } from '../network/errors.ts';
import type { Network } from '../network/network.ts';
import type { Signal } from '../network/signal.ts';
import { done, refused } from '../robot/messages.ts';
import { Guard } from '../safety/guard.ts';
import { KEY_FRAME_SERVICE } from '../video/names.ts';
import { AllowList, type Writes } from './allow-list.ts';
import { Inputs } from './commands/inputs.ts';
import { ZEROS_MS } from './commands/outlet.ts';
import { Outlets } from './commands/outlets.ts';
import { Feeds } from './feeds.ts';
import { Gate } from './gate.ts';
import { ActionMirror } from './mirror/actions.ts';
import { Description, DESCRIPTION_TOPICS, type DescriptionSources } from './mirror/description.ts';
import { ParameterMirror } from './mirror/parameters.ts';
import { ServiceMirror } from './mirror/services.ts';
import { TopicMirror } from './mirror/topics.ts';
import { Driver } from './operator/driver.ts';
import { Listening } from './operator/listening.ts';
import { aliasesOf, buttonsOf, Panels, speedParameters } from './operator/panels.ts';
import { Stop } from './operator/stop.ts';
import { Stopper } from './operator/stopper.ts';
import type { Parts } from './parts.ts';
import { Problems } from './problems.ts';
import type { Hints } from './profile/guess.ts';
import { formatProfile, type Profile } from './profile/profile.ts';
import { Profiles } from './profile/profiles.ts';
import { Status, type BridgeStatus } from './status.ts';
import { Upstream, type ConnectUpstream } from './upstream.ts';

export const DEFAULT_COMMAND_TIMEOUT_MS = 500;
const GET_PROFILE = 'bridge/get_profile';
export const SET_PROFILE = 'bridge/set_profile';
/** These are answered here, whatever the robot has. */
const OWN_SERVICES = ['stop', 'set_listen', 'describe_robot', KEY_FRAME_SERVICE];
const SLACKENING = ['damp', 'stop_motor', 'turn_off'] as const;
const READING_PLANS = ['get_waypoints', 'list_waypoints_files'];

export interface BridgeOptions extends Hints, Pick<DescriptionSources, 'readAsset'> {
  /** Called at once, and again after each failure or loss. It sets its own time limit. */
  connect: ConnectUpstream;
  /** How the status names the upstream. Every watcher sees it. */
  address?: string;
  /** Guessed if it is absent, within `interface` and `namespace`. */
  profile?: Profile;
  /** Patterns of what may be written besides the profile's own names. */
  allow?: Writes;
  /** The robot is sent a zero within this long of the last good command. */
  commandTimeoutMs?: number;
  readOnly?: boolean;
}

/** Puts a ROS 2 robot on a network, behind a `Guard`. docs/bridge.md has its topics and rules. */
export class Bridge {
  readonly guard: Guard;
  readonly statusChanged: Signal<BridgeStatus>;
  readonly #parts: Parts;
  readonly #profiles: Profiles;
  readonly #status: Status;
  readonly #outlets: Outlets;
  readonly #driver: Driver;
  readonly #inputs: Inputs;
  readonly #stopper: Stopper;
  readonly #stop: Stop;
  readonly #listening: Listening;
  readonly #panels: Panels;
  readonly #topics: TopicMirror;
  readonly #services: ServiceMirror;
  readonly #actions: ActionMirror;
  readonly #parameters: ParameterMirror;
  readonly #description: Description;
  #applied?: Profile;
  #closing?: Promise<void>;

  constructor(network: Network, options: BridgeOptions) {
    const { commandTimeoutMs = DEFAULT_COMMAND_TIMEOUT_MS, readAsset } = options;
    const upstream = new Upstream(options.connect, (work) => this.#outlets.whenAtRest(work));
    const allowList = new AllowList(options.allow);
    const problems = new Problems();
    const parts = (this.#parts = {
      node: network.createNode('bridge'),
      upstream,
      problems,
      gate: new Gate(upstream, allowList),
      feeds: new Feeds(upstream, problems),
    });
    parts.gate.readOnly = options.readOnly ?? false;
    // First, so that its zeros are the first thing that a new connection carries.
    const outlets = (this.#outlets = new Outlets(parts, commandTimeoutMs));
    const profiles = (this.#profiles = new Profiles(parts, allowList, options.profile, options));
    const driver = (this.#driver = new Driver(parts, outlets));
    this.#status = new Status(parts, profiles, options.address ?? '');
    this.statusChanged = this.#status.changed;
    this.#stopper = new Stopper(parts, profiles);
    this.#stop = new Stop(parts, profiles, driver, this.#stopper);
    this.#listening = new Listening(parts, profiles, driver, this.#stopper);
    this.#panels = new Panels(parts, driver);
    this.#topics = new TopicMirror(parts);
    this.#services = new ServiceMirror(parts, outlets, (name) => this.#readsPlans(name));
    this.#actions = new ActionMirror(parts);
    this.#parameters = new ParameterMirror(parts, outlets);
    this.#description = new Description(parts, { readAsset, atRest: () => outlets.atRest() });
    this.guard = new Guard(network, {
      real: true,
      reads: (service) => this.#onlyReads(service),
      slackens: (service) => this.#slackens(service),
      stopOutcome: () => this.#stop.outcome,
      patience: { ms: () => outlets.holdMs, setting: 'the bridge’s --command-timeout' },
    });
    this.#inputs = new Inputs(network, parts, outlets, driver);

    this.#serve();
    this.#obeyGuard();
    upstream.replaced.add(() => {
      if (this.guard.state.armed) this.guard.disarm('The link to ROS 2 was lost, or is new.');
    });
    upstream.changed.add(() => this.#sync());
    parts.node.context.own({ close: () => this.#release() });
    this.#sync();
    void upstream.dial();
  }

  get status(): BridgeStatus {
    return this.#status.read();
  }

  get profile(): Profile {
    return this.#profiles.active;
  }

  get readOnly(): boolean {
    return this.#parts.gate.readOnly;
  }

  /** Turning it on first ends whatever is under way. From then on nothing is written upstream. */
  set readOnly(readOnly: boolean) {
    if (readOnly === this.readOnly) return;
    if (readOnly) {
      this.guard.disarm('The connection now only watches.');
      this.#outlets.release();
    }
    this.#parts.gate.readOnly = readOnly;
    this.#parameters.invalidate();
    this.#sync();
  }

  /** Ends whatever is under way, and resolves when that has been sent. Closing the network does the same, and does not wait. */
  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      this.guard.disarm('The bridge is closing.');
      this.#inputs.close();
      this.#parts.gate.isClosing = true;
      if (this.#parts.upstream.peer) await new Promise((end) => setTimeout(end, ZEROS_MS));
      this.#parts.node.close();
    })());
  }

  #release(): void {
    this.#halt();
    this.#listening.release();
    this.#inputs.close();
    this.#outlets.release();
    for (const mirror of [this.#topics, this.#services, this.#actions]) mirror.close();
    this.#parts.upstream.close();
  }

  #obeyGuard(): void {
    const { guard } = this;
    guard.halted.add(() => this.#halt());
    guard.revoked.add(() => this.#listening.release());
    guard.stopped.add(() => this.#stop.send());
    let wasStopped = false;
    guard.changed.add(() => {
      if (wasStopped && !guard.state.stopped) this.#stopper.forgive();
      wasStopped = guard.state.stopped;
    });
    this.#actions.orphaned.add((action) => this.#stopper.oweCancel(action));
    this.#services.called.add((name) => {
      const planning = this.profile.raibo?.planning ?? this.#profiles.owners.raibo?.planning;
      if (planning && name.startsWith(`${planning}/`)) this.#stopper.noteAutonomy();
    });
  }

  /** Ends what was begun through the bridge, and leaves alone what the robot does by itself. */
  #halt(): void {
    this.#outlets.halt();
    this.#actions.cancelGoals();
    // A Stop, which comes next, does that and more.
    if (this.#stopper.hasAutonomy && !this.guard.state.stopped) void this.#stopper.stop();
  }

  #serve(): void {
    const { node } = this.#parts;
    const [trigger, text] = ['std_srvs/srv/Trigger', 'sultana_msgs/srv/String'];
    const atOnce = { immediate: true };
    node.createService(
      'stop',
      trigger,
      (_, { connection }) => {
        // The guard has latched a peer's already.
        if (!connection) this.guard.stop();
        return this.#stop.outcome;
      },
      atOnce,
    );
    node.createService<{ data: string }>(
      'set_listen',
      text,
      ({ data }, { caller, signal }) =>
        this.#listening.set(data, caller, signal).catch((error) => refused(toError(error).message)),
      atOnce,
    );
    node.createService(
      'describe_robot',
      'sultana_msgs/srv/RobotDescription',
      () => this.#panels.describe(this.profile, this.#description.robotName),
      atOnce,
    );
    node.createService(GET_PROFILE, trigger, () => done(formatProfile(this.profile)));
    node.createService<{ data: string }>(SET_PROFILE, text, ({ data }, { connection }) => {
      if (connection && connection !== this.guard.holder)
        return refused(
          'Only the device that has control can edit the profile. Take control first.',
        );
      const outcome = this.#profiles.edit(data);
      if (outcome.success) this.guard.disarm('The profile was edited.');
      this.#sync();
      return outcome;
    });
  }

  #onlyReads(service: string): boolean {
    return (
      // An edit checks the lease by itself: nobody should have to arm a robot to correct its profile.
      ['describe_robot', KEY_FRAME_SERVICE, GET_PROFILE, SET_PROFILE].includes(service) ||
      this.#services.onlyReads(service)
    );
  }

  #readsPlans(rosName: string): boolean {
    const planning = this.#profiles.owners.raibo?.planning;
    return READING_PLANS.some((name) => planning && rosName === `${planning}/${name}`);
  }

  #slackens(service: string): boolean {
    const { active, owners } = this.#profiles;
    return SLACKENING.some(
      (name) => name === service && active.services?.[name] === owners.services?.[name],
    );
  }

  /** Makes what is offered here match the graph and the profile. */
  #sync(): void {
    this.#profiles.follow();
    const { profile } = this;
    if (profile !== this.#applied) this.#apply(profile);
    if (this.guard.state.stopped) this.#stop.renewZeros();
    const buttons = buttonsOf(profile);
    const { stop, set_listen, describe_robot } = profile.services ?? {};
    const adapted = [...Object.values(buttons), stop, set_listen, describe_robot];

    // The panels let go of a name before the mirror takes it, and take theirs last.
    this.#panels.withdraw(profile);
    this.#topics.sync(aliasesOf(profile), [
      ...DESCRIPTION_TOPICS,
      ...this.#panels.topicNames(profile),
    ]);
    this.#services.sync([...OWN_SERVICES, ...Object.keys(buttons)], adapted);
    this.#panels.sync(profile);
    this.#actions.sync();
    this.#inputs.sync();
    void this.#stopper.settle();
    this.#status.refresh();
  }

  #apply(profile: Profile): void {
    const [drive, before] = [profile, this.#applied].map((one) => JSON.stringify(one?.drive));
    if (drive !== before && this.guard.state.armed)
      this.guard.disarm('The robot is now driven by another topic.');
    this.#applied = profile;
    this.#driver.setDrive(profile.drive);
    const { robot_description, tf_static } = profile.topics ?? {};
    const latched = [robot_description, tf_static].filter((name) => name !== undefined);
    this.#parts.feeds.latched = [...(profile.latched ?? []), ...latched];
    this.#description.setTopic(robot_description);
    this.#parameters.setOwn(speedParameters(profile));
  }
}

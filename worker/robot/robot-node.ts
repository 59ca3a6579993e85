import type { Network } from '../network/network.ts';
import type { NetworkNode } from '../network/node.ts';
import { publishTaskReports } from '../network/task-reports.ts';
import type { ParameterContainer } from '../parameters/container.ts';
import type { Guard } from '../safety/guard.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';
import type { JointDrives } from './joint-drives.ts';
import { CommandInputs } from './command-inputs.ts';
import { guardRobot } from './guarding.ts';
import type { LoadPolicyRequest, Outcome } from './messages.ts';
import { moveJoints, type MoveJointsGoal } from './move-joints.ts';
import { policyFromRequest } from './policy-makers.ts';
import { VOLTAGE } from './power.ts';
import { Robot } from './robot.ts';
import { SensorFeeds } from './sensors/sensor-feeds.ts';
import { bounded } from './settings.ts';
import { Telemetry } from './telemetry.ts';

/** A request that takes longer is answered before its caller's usual timeout, and goes on. */
const ANSWER_MS = 4000;
const PLAN_HZ = 25;
const PAUSED: Outcome = { success: false, message: 'The simulation is paused. Play it first.' };

/** What a robot node needs of the simulation that it is in. */
export interface RobotHost {
  readonly world: WorldCore;
  readonly system: ArticulatedSystem;
  readonly drives: JointDrives;
  /** In seconds. */
  time(): number;
  isRunning(): boolean;
  /** Whether the world is failing to keep up with the clock. */
  isBehind?(): boolean;
}

/**
 * `guarded` has a lease and a latched Stop, and `real` arming and a deadman too. A `page`'s own
 * simulation has none of them, and waits longer for a command.
 */
export type Rules = 'page' | 'guarded' | 'real';

/** A simulated robot as a node, with the topics, services and parameters of docs/robot.md. */
export class RobotNode {
  readonly robot: Robot;
  readonly #node: NetworkNode;
  readonly #guard?: Guard;
  readonly #inputs: CommandInputs;
  readonly #host: RobotHost;
  readonly #telemetry: Telemetry;
  readonly #sensors: SensorFeeds;

  /** `parameters` may already hold what files gave. */
  constructor(
    network: Network,
    host: RobotHost,
    parameters: ParameterContainer,
    rules: Rules = 'page',
  ) {
    const { world, system, drives } = host;
    const robot = (this.robot = new Robot({ world, system, parameters }, drives, rules === 'page'));
    if (rules !== 'page') this.#guard = guardRobot(network, robot, rules === 'real');
    const node = (this.#node = network.createNode('robot'));
    const signals = node.createPublisher('joy_sig', 'std_msgs/msg/Int16');
    const telemetry = (this.#telemetry = new Telemetry(node, robot));
    this.#host = host;
    this.#sensors = new SensorFeeds(node, () => host.isBehind?.() ?? false);
    this.followSensors();
    this.#inputs = new CommandInputs(
      network,
      node,
      robot,
      (data) => signals.publish({ data }),
      this.#guard,
    );

    const publish = (): void => telemetry.publish(host.time());
    const stateTask = node.createPeriodicTask(
      'publish_state',
      bounded(robot.settings.stateRate),
      publish,
    );
    node.createPeriodicTask('publish_plan', PLAN_HZ, () => telemetry.publishPlan(host.time()));
    const retune = node.createEventTask('retune', () => {
      robot.tune();
      stateTask.setRate(bounded(robot.settings.stateRate));
      this.#inputs.refresh();
    });
    parameters.onChange(() => retune.trigger());
    robot.changed.add(() => {
      publish();
      telemetry.publishModules();
    });
    this.#serve();
    node.serveParameters(parameters);
    publishTaskReports(network, node);
  }

  /** Call it after a sensor is mounted or removed. */
  followSensors(): void {
    this.#telemetry.publishDescription();
    this.#sensors.serve(this.#host.system.getSensors());
  }

  /** Leaves the robot alone, since its system may have gone from the world. */
  close(): void {
    this.robot.abandon();
    this.#telemetry.publishPlan(this.#host.time());
    this.#sensors.close();
    this.#inputs.close();
    this.#node.close();
  }

  #serve(): void {
    const { robot } = this;
    const node = this.#node;
    const triggers: Record<string, () => Outcome | Promise<Outcome>> = {
      turn_on: () => this.#start(() => robot.turnOn()),
      init_motor: () => this.#start(() => robot.initMotor()),
      joint_test: () => this.#start(() => robot.jointTest()),
      stand_up: () => this.#start(() => robot.standUp()),
      sit_down: () => this.#start(() => robot.sitDown()),
      stop: () => robot.stop(),
      damp: () => robot.damp(),
      stop_motor: () => robot.stopMotor(),
      turn_off: () => robot.turnOff(),
    };
    // A request that waited its turn could move the robot after a stop that came behind it.
    const inOrder = { immediate: true };
    for (const [name, handler] of Object.entries(triggers))
      node.createService(name, 'std_srvs/srv/Trigger', handler, inOrder);

    const setters: Record<string, (data: string) => Outcome> = {
      load_controller: (data) => robot.control.choose(data),
      set_listen: (data) => this.#inputs.setListen(data),
    };
    for (const [name, set] of Object.entries(setters)) {
      const handler = ({ data }: { data: string }): Outcome => set(data);
      node.createService(name, 'sultana_msgs/srv/String', handler, inOrder);
    }
    node.createService('load_policy', 'sultana_msgs/srv/LoadPolicy', (request: LoadPolicyRequest) =>
      robot.control.loadPolicy(policyFromRequest(request)),
    );
    node.createService('describe_robot', 'sultana_msgs/srv/RobotDescription', () => ({
      success: true,
      is_real_robot: this.#guard?.state.real ?? false,
      robot_model: robot.system.model.name,
      min_voltage: VOLTAGE.min,
      max_voltage: VOLTAGE.max,
    }));
    const mover = node.createActionServer<MoveJointsGoal>(
      'move_joints',
      'sultana_msgs/action/MoveJoints',
      async (goal, context) => {
        const outcome = this.#host.isRunning() ? await moveJoints(robot, goal, context) : PAUSED;
        if (!outcome.success) context.abort();
        return outcome;
      },
      { accept: () => robot.progress === 1 },
    );
    robot.stopped.add(() => mover.cancelGoals());
    this.#guard?.halted.add(() => mover.cancelGoals());
  }

  #start(request: () => Promise<Outcome>): Outcome | Promise<Outcome> {
    if (!this.#host.isRunning()) return PAUSED;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => resolve({ success: true, message: 'It is under way.' }),
        ANSWER_MS,
      );
      request()
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}

// What the robot publishes of itself. Nothing is worked out for a topic that nobody subscribes to.
import type { BodyTree } from '../formats/body-tree.ts';
import type { Joint } from '../formats/robot-model.ts';
import { writeUrdf } from '../formats/urdf/write-urdf.ts';
import { trunkOf } from '../learning/ballbot/chain.ts';
import { compose, conjugate, rotate, toVec3, ZERO, type Pose, type Vec3 } from '../math/spatial.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Publisher } from '../network/publisher.ts';
import { toStamp, type Stamp } from '../network/stamp.ts';
import { angularVelocityOf, poseOf, velocityAt } from '../simulation/body-access.ts';
import { toMeshSet } from './description.ts';
import { axisNames, jointMotion } from './kinematics.ts';
import { ActuatorStatus, State, toPoseMessage, toXyz } from './messages.ts';
import { VOLTAGE } from './power.ts';
import type { Robot } from './robot.ts';
import { nameSensors } from './sensors/names.ts';

const WORLD_FRAME = 'odom';
/** A camera's optical frame in its own: z forward, x right and y down. */
const OPTICAL: Pose = { position: ZERO, orientation: [0.5, -0.5, 0.5, -0.5] };

interface Reading {
  stamp: Stamp;
  base: Pose;
  /** Of the base, on the world's axes. */
  linear: Vec3;
  angular: Vec3;
  /** By axis. */
  positions: Float64Array;
  velocities: Float64Array;
  efforts: Float64Array;
}

export class Telemetry {
  readonly #robot: Robot;
  readonly #tree: BodyTree;
  readonly #names: string[];
  readonly #topics: [Publisher, (reading: Reading) => object][];
  readonly #modules: Publisher;
  readonly #plan: Publisher;
  readonly #fixedFrames: Publisher;
  readonly #description: Publisher;
  #planning = false;

  constructor(node: NetworkNode, robot: Robot) {
    const { model, tree } = robot.system;
    const latch = (topic: string, type: string): Publisher =>
      node.createPublisher(topic, type, { latched: true, queueSize: 1 });
    this.#robot = robot;
    this.#tree = tree;
    this.#names = axisNames(tree);
    this.#topics = [
      [
        node.createPublisher('robot_state', 'sultana_msgs/msg/RobotState'),
        (now) => this.#state(now),
      ],
      [
        node.createPublisher('joint_states', 'sensor_msgs/msg/JointState'),
        (now) => this.#joints(now),
      ],
      [node.createPublisher('odom', 'nav_msgs/msg/Odometry'), (now) => this.#odometry(now)],
      [node.createPublisher('tf', 'tf2_msgs/msg/TFMessage'), (now) => this.#transforms(now)],
      [node.createPublisher('command', 'sultana_msgs/msg/VelocityCommand'), () => this.#command()],
    ];
    this.#plan = node.createPublisher('plan', 'sultana_msgs/msg/MotionPlan');
    this.#modules = latch('module_list', 'sultana_msgs/msg/ModuleList');
    this.publishModules();

    this.#fixedFrames = latch('tf_static', 'tf2_msgs/msg/TFMessage');
    this.#description = latch('robot_description', 'std_msgs/msg/String');
    // Tens of megabytes, which a studio that has the model already never asks for.
    const meshes = latch('robot_meshes', 'sultana_msgs/msg/MeshSet');
    meshes.onFirstSubscriber(() => meshes.publish(toMeshSet(model)));
  }

  /** `time` is the robot's, in seconds. */
  publish(time: number): void {
    const wanted = this.#topics.filter(([publisher]) => publisher.hasSubscribers());
    if (wanted.length === 0) return;
    const { system, drives } = this.#robot;
    const velocities = system.getGeneralizedVelocity();
    const [linear, angular] = [0, 3].map((at) =>
      this.#tree.floating ? toVec3(velocities, at) : ZERO,
    );
    const reading = {
      stamp: toStamp(time),
      base: system.getPose(),
      linear,
      angular,
      positions: drives.positions(),
      velocities,
      efforts: system.getGeneralizedForce(),
    };
    for (const [publisher, make] of wanted) publisher.publish(make(reading));
  }

  /** Its URDF and its fixed frames, with the sensors that it now has. */
  publishDescription(): void {
    const { system } = this.#robot;
    const sensors = system.getSensors().map((sensor) => sensor.getProperties());
    const mounts = nameSensors(sensors).flatMap(({ frame, dataFrame }, i) => [
      { parent: sensors[i].link, child: frame, origin: sensors[i].origin },
      ...(dataFrame === frame ? [] : [{ parent: frame, child: dataFrame, origin: OPTICAL }]),
    ]);
    const fixed = [...system.model.joints.filter(({ type }) => type === 'fixed'), ...mounts];
    this.#fixedFrames.publish({
      transforms: fixed.map((joint) => transform(toStamp(0), joint, joint.origin)),
    });
    this.#description.publish({ data: writeUrdf({ ...system.model, sensors }, (uri) => uri) });
  }

  publishModules(): void {
    const { names: controllers, chosen } = this.#robot.control;
    this.#modules.publish({ controllers, loaded_controller: controllers.indexOf(chosen) });
  }

  /** When there is no plan, only the first call after the last plan publishes. */
  publishPlan(time: number): void {
    if (!this.#plan.hasSubscribers()) return;
    const plan = this.#robot.control.plan();
    if (!plan && !this.#planning) return;
    this.#planning = plan !== undefined;
    const { path = [], footholds = [], forces = [] } = plan ?? {};
    this.#plan.publish({
      header: { stamp: toStamp(time), frame_id: WORLD_FRAME },
      path: path.map(toXyz),
      footholds: footholds.map(toXyz),
      force_points: forces.map(({ point }) => toXyz(point)),
      forces: forces.map(({ force }) => toXyz(force)),
    });
  }

  #state({ stamp, base, linear, angular, positions, velocities, efforts }: Reading): object {
    const { state, reason, power, motors, motorMode, arbiter } = this.#robot;
    const idle = state === State.COMM_DISABLED ? ActuatorStatus.OFF : ActuatorStatus.STANDBY;
    return {
      timestamp: stamp,
      state,
      reason,
      base_pos: base.position,
      base_quat: base.orientation,
      base_lin_vel: linear,
      base_ang_vel: angular,
      voltage: power.voltage,
      min_voltage: VOLTAGE.min,
      max_voltage: VOLTAGE.max,
      current: power.current,
      actuator_states: motors.all.map(({ name, axis }) => ({
        name,
        position: positions[axis],
        velocity: velocities[axis],
        effort: efforts[axis],
        status: motorMode === 'off' ? idle : ActuatorStatus.RUNNING,
        temperature: power.temperatures[axis],
      })),
      command_sources: arbiter.describe(),
    };
  }

  #joints({ stamp, positions, velocities, efforts }: Reading): object {
    const first = this.#tree.floating ? 6 : 0;
    const [position, velocity, effort] = [positions, velocities, efforts].map((all) =>
      all.subarray(first),
    );
    return { header: { stamp }, name: this.#names.slice(first), position, velocity, effort };
  }

  /** Of the base, or of a ballbot's body. Its twist is on that one's axes, as ROS has it. */
  #odometry(reading: Reading): object {
    const trunk = trunkOf(this.#tree);
    const { stamp } = reading;
    const { base, linear, angular } = trunk === 0 ? reading : this.#motionOf(trunk);
    const onBase = (vector: Vec3): object => toXyz(rotate(conjugate(base.orientation), vector));
    return {
      header: { stamp, frame_id: WORLD_FRAME },
      child_frame_id: this.#tree.bodies[trunk].name,
      pose: { pose: toPoseMessage(base) },
      twist: { twist: { linear: onBase(linear), angular: onBase(angular) } },
    };
  }

  #motionOf(index: number): Pick<Reading, 'base' | 'linear' | 'angular'> {
    const { storage } = this.#robot.system;
    const body = storage.posedBodies[index];
    const base = poseOf(body);
    return {
      base,
      linear: velocityAt(storage, index, base.position),
      angular: angularVelocityOf(body),
    };
  }

  #transforms({ stamp, base, positions }: Reading): object {
    const ofJoints = this.#robot.system.getJoints().map(({ body, velocityIndex }) => {
      const joint = this.#tree.bodies[body].joint!;
      return transform(
        stamp,
        joint,
        compose(joint.origin, jointMotion(joint, positions, velocityIndex)),
      );
    });
    const root = { parent: WORLD_FRAME, child: this.#tree.bodies[0].name };
    return { transforms: [transform(stamp, root, base), ...ofJoints] };
  }

  #command(): object {
    const [x_vel, y_vel, yaw_rate] = this.#robot.arbiter.command;
    return { x_vel, y_vel, yaw_rate };
  }
}

function transform(
  stamp: Stamp,
  { parent, child }: Pick<Joint, 'parent' | 'child'>,
  pose: Pose,
): object {
  const { position: translation, orientation: rotation } = toPoseMessage(pose);
  return {
    header: { stamp, frame_id: parent },
    child_frame_id: child,
    transform: { translation, rotation },
  };
}

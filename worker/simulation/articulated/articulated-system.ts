import { linkColor, UNPAINTED } from '../../formats/appearance.ts';
import { buildBodyTree } from '../../formats/body-tree.ts';
import type { Rgba } from '../../formats/mesh/mesh.ts';
import type { RobotObjectModel } from '../../formats/world-model.ts';
import {
  checkInertia,
  checkNonNegative,
  checkVec3,
  checkVector,
  type Vector,
} from '../arguments.ts';
import type { Scene } from '../scene.ts';
import { checkIdentity } from '../world-object.ts';
import { applyControls, installActuators, type BoundActuator } from './actuators.ts';
import { buildRobot } from './build.ts';
import { coordinatesOf, initialPose, reorderFromModel } from './initial-pose.ts';
import { addPins, ignoreNeighbours } from './pins.ts';
import { readSettings, writeSettings, type RobotSettings } from './robot-settings.ts';
import { SystemSensors } from './system-sensors.ts';

/** A robot. Its state, kinematics, dynamics, drives and sensors are inherited; here is what its model adds. */
export class ArticulatedSystem extends SystemSensors {
  readonly #options: Pick<
    RobotObjectModel,
    'jointOrder' | 'fixedBase' | 'collideWithParent' | 'convexifyCollisionMeshes'
  >;
  readonly #actuators: BoundActuator[];
  /** As the model gives them, so that `describe` need only list what has changed. */
  readonly #modelSettings: RobotSettings;
  readonly #ignored = new Map<string, readonly [number, number]>();

  /** @internal */
  constructor(scene: Scene, robot: RobotObjectModel) {
    const { model, jointOrder, fixedBase, collideWithParent, convexifyCollisionMeshes } = robot;
    const identity = checkIdentity(robot, model.name);
    const tree = buildBodyTree(model, robot);
    const pose = initialPose(model);
    super(buildRobot(scene, robot, tree, identity), identity, model, tree);
    this.#options = { jointOrder, fixedBase, collideWithParent, convexifyCollisionMeshes };

    const joints = new Map(
      this.getJoints().map((joint) => [joint.name, this.storage.dofs[joint.velocityIndex]]),
    );
    this.#actuators = (model.actuators ?? []).map((actuator) => ({
      ...actuator,
      dof: joints.get(actuator.joint)!,
    }));
    this.storage.setUp(() => {
      const q = coordinatesOf(tree, pose);
      this.setGeneralizedCoordinate(q);
      this.setBasePos(pose.base.position);
      this.setBaseOrientation(pose.base.orientation);
      this.setPdTarget(q, this.getGeneralizedVelocity());
      addPins(this.storage, model, tree);
      ignoreNeighbours(this.storage, model, tree, !collideWithParent);
      installActuators(this.#actuators);
    });
    this.#modelSettings = readSettings(this.storage);
    this.storage.setUp(() => {
      this.#resume(robot);
      this.prepareSensors(robot.sensors)();
    });
  }

  /** One value for each of `model.actuators`. It sets their joints' feedforward and PD targets. */
  setActuatorControls(controls: Vector): void {
    checkVector('controls', controls, this.#actuators.length);
    applyControls(this.storage, this.#actuators, controls);
  }

  /** Takes the state and the controls of one of `model.keyframes`. */
  setKeyframe(name: string): void {
    const keyframe = this.model.keyframes?.find((candidate) => candidate.name === name);
    if (!keyframe) throw new RangeError(`"${this.getName()}" has no keyframe named "${name}".`);
    const reorder = (vector: 'q' | 'u', present: Vector): number[] =>
      reorderFromModel(this.model, this.tree, vector, keyframe[vector], present);
    this.setState(
      reorder('q', this.getGeneralizedCoordinate()),
      reorder('u', new Float64Array(this.getDOF())),
    );
    this.setActuatorControls(keyframe.controls ?? this.#actuators.map(() => 0));
  }

  /** `LINK/0`, `LINK/1` and so on, with the body that each is on. */
  getCollisionBodies(): { name: string; body: number; material: string }[] {
    return this.storage.plans.flatMap(({ shapes }, body) =>
      shapes.map(({ name, material }) => ({ name, body, material })),
    );
  }

  ignoreCollisionBetween(a: number, b: number): void {
    const pair = [Math.min(this.checkBody(a), this.checkBody(b)), Math.max(a, b)] as const;
    this.storage.ignoreCollision(a, b);
    this.#ignored.set(pair.join(), pair);
  }

  getMass(body: number): number {
    return this.storage.bodies[this.checkBody(body)].mass;
  }

  setMass(body: number, mass: number): void {
    this.storage.bodies[this.checkBody(body)].mass = checkNonNegative('mass', mass);
    this.updateMassInfo();
  }

  /** About the body's centre of mass, on its own axes. */
  getInertia(body: number): Float64Array {
    return this.storage.bodies[this.checkBody(body)].localInertia.slice();
  }

  setInertia(body: number, inertia: Vector): void {
    this.storage.bodies[this.checkBody(body)].localInertia.set(checkInertia('inertia', inertia));
    this.updateMassInfo();
  }

  /** In the body's own frame. */
  getBodyCom(body: number): Float64Array {
    return this.storage.bodies[this.checkBody(body)].localCom.slice();
  }

  setBodyCom(body: number, com: Vector): void {
    this.storage.bodies[this.checkBody(body)].localCom.set(checkVec3('com', com));
    this.updateMassInfo();
  }

  /** Recomputes what depends on the masses. The setters above take effect at once without it. */
  updateMassInfo(): void {
    this.storage.invalidate();
  }

  /** @internal */
  override colorOf(body: number, shape: number): Rgba {
    const { name } = this.storage.plans[body].shapes[shape];
    const linkName = name.slice(0, name.lastIndexOf('/'));
    const { link } = this.tree.bodies[body].links.find((part) => part.link.name === linkName)!;
    return linkColor(link, this.model.meshes) ?? UNPAINTED;
  }

  describe(): RobotObjectModel {
    const sensors = this.describeSensors();
    const { material: _ofLinks, ...identity } = this.identity;
    return {
      kind: 'robot',
      ...identity,
      ...this.#options,
      model: this.model,
      q: [...this.getGeneralizedCoordinate()],
      u: [...this.getGeneralizedVelocity()],
      ...(this.tree.floating ? {} : { basePose: this.getPose() }),
      controlMode: this.getControlMode(),
      integrationScheme: this.getIntegrationScheme(),
      settings: readSettings(this.storage, this.#modelSettings),
      ignoredCollisions: [...this.#ignored.values()],
      ...((sensors.length > 0 || this.model.sensors) && { sensors }),
    };
  }

  /** Takes on the state and settings that came with the model. */
  #resume({
    q,
    u,
    basePose,
    controlMode,
    integrationScheme,
    settings,
    ignoredCollisions,
  }: RobotObjectModel): void {
    if (basePose) {
      this.setBasePos(basePose.position);
      this.setBaseOrientation(basePose.orientation);
    }
    if (q) this.setGeneralizedCoordinate(q);
    if (u) this.setGeneralizedVelocity(u);
    this.setControlMode(controlMode ?? 'PD_PLUS_FEEDFORWARD_TORQUE');
    this.setIntegrationScheme(integrationScheme ?? 'TRAPEZOID');
    writeSettings(this.storage, settings ?? {});
    for (const [a, b] of ignoredCollisions ?? []) this.ignoreCollisionBetween(a, b);
  }
}

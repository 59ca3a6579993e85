// The world of a rollout, with the robot standing in it.
import { reasonToFixBase } from '../../formats/footing.ts';
import type { Scene } from '../../formats/load-world.ts';
import { quote } from '../../formats/problem.ts';
import type { MaterialProperties } from '../../formats/world-model.ts';
import { conjugate, multiplyQuat, type Pose } from '../../math/spatial.ts';
import { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { takeRestPose } from '../../simulation/articulated/rest-pose.ts';
import { Motion } from '../../simulation/generated/layout.ts';
import { floorAt, lowerToGround } from '../../simulation/stance.ts';
import type { WorldObject } from '../../simulation/world-object.ts';
import { World } from '../../simulation/world.ts';
import { UnfitError, type FeedbackController } from '../controller.ts';
import { RoughGround } from './rough-ground.ts';
import type { RolloutSettings } from './settings.ts';
import { headingOf } from './trunk.ts';

const ROBOT_TIME_STEP = 0.0025;

const isStatic = (object: WorldObject): boolean =>
  !(object instanceof ArticulatedSystem) && object.storage.tree.motion === Motion.Static;

export class Stage {
  readonly world: World;
  readonly system: ArticulatedSystem;
  readonly ground?: RoughGround;
  /** Of the base above the ground, as it was last stood. */
  standingHeight = 0;
  readonly #startHeight: number;

  /** Of a world's robots, the first with a floating base is run, or else the first. */
  static async create(scene: Scene, settings: RolloutSettings): Promise<Stage> {
    const world = await World.create(scene.kind === 'world' ? scene.model : undefined);
    if (scene.kind === 'robot') {
      const reason = reasonToFixBase(scene.model);
      if (reason) {
        const cause = reason.cause.replace(/, so .*/, '');
        throw new UnfitError(`${quote(scene.model.name)} cannot walk: ${cause}. ${reason.remedy}`);
      }
      world.setTimeStep(ROBOT_TIME_STEP);
      world.addArticulatedSystem(scene.model);
    }
    const robots = world.getObjList().filter((object) => object instanceof ArticulatedSystem);
    // Nothing reads them here.
    for (const robot of robots) for (const sensor of robot.getSensors()) robot.removeSensor(sensor);
    const system = robots.find(({ tree }) => tree.floating) ?? robots[0];
    if (system) return new Stage(world, system, settings);
    throw new UnfitError('There is no robot in this world. Give a robot, or a world that has one.');
  }

  private constructor(world: World, system: ArticulatedSystem, settings: RolloutSettings) {
    const { timeStep, friction, terrain = 0, seed = 0, startHeight = 0 } = settings;
    this.world = world;
    this.system = system;
    this.#startHeight = startHeight;
    world.setSleepingEnabled(false);
    if (timeStep) world.setTimeStep(timeStep);
    if (!world.getObjList().some(isStatic)) world.addGround();
    if (terrain > 0) {
      if (!system.tree.floating) {
        throw new UnfitError(
          `${quote(system.getName())} has a fixed base, which cannot follow rough ground. Run it on flat ground.`,
        );
      }
      const { position } = system.getPose();
      const roughness = { seed, height: terrain, floor: this.floorUnder(position) };
      const { material } = world.getObjList().find(isStatic)!.describe();
      this.ground = new RoughGround(world, roughness, position, material);
    }
    if (friction !== undefined) this.#setFriction(friction);
    this.stand();
  }

  floorUnder([x, y]: readonly number[]): number {
    return floorAt(this.world, this.system, x, y);
  }

  /** Puts the robot at rest on the ground, in a controller's stance or else its own usual pose. */
  stand(controller?: FeedbackController, at: Pose = this.system.getPose()): void {
    const { world, system } = this;
    takeRestPose(system);
    const usual = system.getPose();
    const turn = multiplyQuat(headingOf(at.orientation), conjugate(headingOf(usual.orientation)));
    const [x, y] = at.position;
    system.setBasePos([x, y, system.tree.floating ? usual.position[2] : at.position[2]]);
    system.setBaseOrientation(multiplyQuat(turn, usual.orientation));

    const q = system.getGeneralizedCoordinate();
    controller?.stance?.forEach((position, i) => {
      const axis = controller.axes[i];
      const body = system.storage.bodies.findLast(({ firstDof }) => firstDof <= axis)!;
      q[body.firstCoordinate + axis - body.firstDof] = position;
    });
    system.setGeneralizedCoordinate(q);
    lowerToGround(world, system);

    const floor = this.floorUnder(at.position);
    this.standingHeight = system.getBasePosition()[2] - floor;
    if (system.tree.floating && this.#startHeight > Math.max(this.standingHeight, 0))
      system.setBasePos([x, y, floor + this.#startHeight]);
  }

  #setFriction(friction: number): void {
    const { world } = this;
    const table = this.system.storage.scene.materials.describe();
    const grounds = world
      .getObjList()
      .filter(isStatic)
      .map((object) => object.describe().material);
    const change = (properties: MaterialProperties): MaterialProperties => ({
      ...properties,
      friction,
      staticFriction: friction,
    });
    world.updateMaterialProp({
      default: table.default && change(table.default),
      pairs: table.pairs.map(({ names, properties }) => ({
        names,
        properties: names.some((name) => grounds.includes(name)) ? change(properties) : properties,
      })),
    });
  }
}

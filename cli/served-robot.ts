import type { Scene } from '../worker/formats/load-world.ts';
import type { RobotModel } from '../worker/formats/robot-model.ts';
import { toError } from '../worker/network/errors.ts';
import type { Network } from '../worker/network/network.ts';
import type { ParameterContainer } from '../worker/parameters/container.ts';
import { RobotNode } from '../worker/robot/robot-node.ts';
import { State } from '../worker/robot/messages.ts';
import type { Robot } from '../worker/robot/robot.ts';
import { standToWalk } from '../worker/robot/walking-stance.ts';
import { ArticulatedSystem } from '../worker/simulation/articulated/articulated-system.ts';
import { holdPose } from '../worker/simulation/stance.ts';
import type { World } from '../worker/simulation/world.ts';
import { JointDrives } from '../worker/robot/joint-drives.ts';
import { Pacer } from '../worker/studio/pacer.ts';
import { setUpWorld } from './set-up-world.ts';

export const POSTURES = ['sitting', 'standing', 'off'] as const;
export type Posture = (typeof POSTURES)[number];

const TICK_HZ = 250;
/** For a robot that has sat down or gone limp to come to rest before anyone sees it. */
const SETTLE_SECONDS = 0.5;

/** The first robot of a scene as a node, in a world that runs in real time. */
export class ServedRobot {
  readonly #world: World;
  readonly #system: ArticulatedSystem;
  readonly #drives: JointDrives;
  readonly #pacer = new Pacer(() => performance.now());

  static async create(scene: Scene): Promise<ServedRobot> {
    const { world, listed } = await setUpWorld(scene);
    const system = listed.find((object) => object instanceof ArticulatedSystem);
    if (!system)
      throw new Error('There is no robot in this world. Give a robot, or a world that has one.');
    if (scene.kind === 'robot') standToWalk(world, system);
    if (system.getPdGains().every((gains) => gains.every((gain) => gain === 0))) holdPose(system);
    return new ServedRobot(world, system);
  }

  private constructor(world: World, system: ArticulatedSystem) {
    this.#world = world;
    this.#system = system;
    this.#drives = new JointDrives(system);
  }

  get model(): RobotModel {
    return this.#system.model;
  }

  get name(): string {
    const name = this.#system
      .getName()
      .slice(0, 64)
      .toLowerCase()
      .replace(/[^\p{L}\d_-]+/gu, '_');
    return /[\p{L}\d]/u.test(name) ? name : 'robot';
  }

  /** Makes it a node. Its time stands still until `run`. */
  serve(network: Network, parameters: ParameterContainer, asReal = false): Robot {
    const world = this.#world;
    const host = {
      world,
      system: this.#system,
      drives: this.#drives,
      time: () => world.getWorldTime(),
      isRunning: () => true,
      isBehind: () => this.#pacer.isBehind,
    };
    return new RobotNode(network, host, parameters, asReal ? 'real' : 'guarded').robot;
  }

  /** Takes it from standing to a posture, as fast as it can be simulated. */
  async settle(robot: Robot, posture: Posture): Promise<void> {
    if (posture === 'standing') return;
    void robot.sitDown();
    while (robot.state === State.SITDOWN_MODE) await this.#step(robot);
    if (posture === 'off') robot.turnOff();
    for (let time = 0; time < SETTLE_SECONDS; time += this.#world.getTimeStep())
      await this.#step(robot);
  }

  /** It runs until the network closes. `onFailure` is told if the simulation diverges. */
  run(robot: Robot, network: Network, onFailure: (error: Error) => void): void {
    const pacer = this.#pacer;
    pacer.restart();
    const stepMs = 1000 * this.#world.getTimeStep();
    const turn = async (): Promise<void> => pacer.run(stepMs, () => this.#step(robot));
    network
      .createNode('simulation')
      .createPeriodicTask(
        'physics',
        TICK_HZ,
        () => void turn().catch((error: unknown) => onFailure(toError(error))),
      );
  }

  #step(robot: Robot): boolean | Promise<boolean> {
    const timeStep = this.#world.getTimeStep();
    const integrate = (): boolean => {
      this.#drives.glide(timeStep);
      this.#world.integrate();
      return true;
    };
    const update = robot.step(timeStep, performance.now());
    return update ? update.then(integrate) : integrate();
  }
}

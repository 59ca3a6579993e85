import type { Pose, Vec3 } from '../math/spatial.ts';
import type { Port } from '../network/link.ts';
import type { ParameterDescription, ParameterValue } from '../parameters/value.ts';
import { DivergenceError } from '../simulation/divergence.ts';
import { instantiateKernel } from '../simulation/kernel.ts';
import { Scene } from '../simulation/scene.ts';
import { WorldCore } from '../simulation/world/world-core.ts';
import type { SceneChange } from './change.ts';
import type { SceneRobot } from './document.ts';
import { type Refusal, refusal } from './drop.ts';
import { findFreeSpot } from './free-spot.ts';
import { readContacts, readInertials } from './inspection.ts';
import { LentCameras, type Shot } from './lent-cameras.ts';
import { LiveScene } from './live-scene.ts';
import { Pacer } from './pacer.ts';
import {
  type BodyAddress,
  type Frame,
  type FrameExtras,
  type Playback,
  POSE_SIZE,
  type SceneReport,
} from './protocol.ts';
import { Push } from './push.ts';
import { RobotPeers } from './robot-peers.ts';
import { fitDrives, setDown, type Wheels } from './robot-setup.ts';

/** `World` without its readers and its exporter, which the simulation's thread has no use for. */
class StudioWorld extends WorldCore {}

/**
 * The studio's simulation, with no timer of its own: it is given a clock, and `tick` keeps up with it.
 * A command can cross an edit on its way here, so one for an object that has gone is ignored.
 */
export class Session {
  readonly #world: WorldCore;
  readonly #scene: LiveScene;
  readonly #peers: RobotPeers;
  readonly #pacer: Pacer;
  readonly #cameras: LentCameras;
  #push?: Push;
  #carried?: { id: number; pose: Pose };
  #playback: Playback = { running: false, speed: 1 };
  /** A step that waits for a controller. It is given up if the scene is changed or paused meanwhile. */
  #waiting?: { step: Promise<boolean>; wanted: boolean };
  #watcher?: (playback: Playback) => void;

  static async create(nowMs: () => number): Promise<Session> {
    return new Session(new StudioWorld(new Scene(await instantiateKernel())), nowMs);
  }

  private constructor(world: WorldCore, nowMs: () => number) {
    this.#world = world;
    this.#scene = new LiveScene(world);
    this.#pacer = new Pacer(nowMs);
    this.#cameras = new LentCameras(world, this.#scene.actors, nowMs);
    this.#peers = new RobotPeers(this.#scene.actors, {
      world,
      time: () => world.getWorldTime(),
      isRunning: () => this.#playback.running,
      isBehind: () => this.#pacer.isBehind,
    });
  }

  /** Serves the robot with this id to the network that holds the other end of the port. */
  serveRobot(id: number, port: Port, raft = false): void {
    this.#peers.accept(id, port, raft);
  }

  /** Makes an edit in the running world. If it is refused, nothing changes. */
  apply(change: SceneChange): SceneReport | Refusal {
    this.release();
    this.recallCameras();
    this.#carried = undefined;
    this.#giveUpStep();
    this.#peers.suspend(
      change.settings ? undefined : [...change.objects.keys(), ...change.removed],
    );
    return orRefusal(() => {
      const report = this.#scene.apply(change);
      this.#peers.follow();
      for (const [id, patch] of change.objects)
        if ('sensors' in patch) this.#peers.followSensors(id);
      if (this.#playback.divergence) this.#announce({ divergence: undefined });
      return report;
    });
  }

  /** The fields that would stand this robot on what is under its pose, holding still. */
  setDown(robot: SceneRobot): Partial<SceneRobot> | Refusal {
    return orRefusal(() => setDown(this.#world, robot));
  }

  /** The fields that would make this robot hold its starting pose. */
  fitDrives(robot: SceneRobot, wheels: Wheels): Partial<SceneRobot> | Refusal {
    return orRefusal(() => fitDrives(this.#world, robot, wheels));
  }

  /** A point of the floor near `near`, with room for something of this radius, in sight of `eye`. */
  findFreeSpot(near: Vec3, radius: number, eye?: Vec3): Vec3 {
    return findFreeSpot(this.#world, [...this.#scene.actors.values()], near, radius, eye);
  }

  watchPlayback(watcher: (playback: Playback) => void): void {
    this.#watcher = watcher;
    watcher(this.#playback);
  }

  play(): void {
    this.#pacer.restart();
    this.#announce({ running: true, divergence: undefined });
  }

  pause(): void {
    this.release();
    if (this.#playback.running) {
      this.#giveUpStep();
      this.#peers.pause();
    }
    this.#pacer.restart();
    this.#announce({ running: false });
  }

  /** Pauses, and takes one time step. */
  step(): void | Promise<void> {
    this.pause();
    if (this.#waiting) return this.#waiting.step.then(() => this.step());
    const stepped = this.#advance();
    return typeof stepped === 'boolean' ? undefined : stepped.then(() => {});
  }

  /** Pauses with everything at rest, so that playing again resumes no motion. */
  stop(): void {
    this.pause();
    this.#giveUpStep();
    this.#peers.stop();
    for (const actor of this.#scene.actors.values()) actor.halt();
  }

  reset(): void {
    this.release();
    this.recallCameras();
    this.#giveUpStep();
    this.#peers.suspend();
    this.#scene.restart();
    this.#peers.follow();
    this.#announce({ divergence: undefined });
  }

  setSpeed(speed: number): void {
    if (!(speed > 0 && Number.isFinite(speed))) throw new RangeError(`${speed} is not a speed.`);
    this.#pacer.speed = speed;
    this.#announce({ speed });
  }

  loadController(name: string): void {
    this.#peers.loadController(name);
  }

  watchTuning(watcher: () => void): void {
    this.#peers.onTuned = watcher;
  }

  getTuning(): Map<number, ParameterDescription[]> {
    return this.#peers.getTuning();
  }

  tune(id: number, values: Readonly<Record<string, ParameterValue>>): void {
    this.#peers.tune(id, values);
  }

  setTarget(id: number, axis: number, value: number): void {
    this.#peers.setTarget(id, axis, value);
  }

  getTargets(): Map<number, number[]> {
    return new Map(
      [...this.#scene.actors].flatMap(([id, { drives }]) => (drives ? [[id, drives.targets]] : [])),
    );
  }

  takeKeyframe(id: number, name: string): void {
    this.#giveUpStep();
    this.#peers.release(id);
    this.#scene.actors.get(id)?.takeKeyframe(name);
    this.#peers.follow();
  }

  /** Pulls a point, given in its body's frame, toward `target` until `release`. */
  push({ object, body }: BodyAddress, localPoint: Vec3, target: Vec3): void {
    const actor = this.#scene.actors.get(object);
    if (!actor || !this.#playback.running) return;
    if (this.#push?.actor !== actor || this.#push.body !== body) this.#push = Push.on(actor, body);
    if (this.#push) Object.assign(this.#push, { localPoint, target });
  }

  release(): void {
    this.#push = undefined;
  }

  /** Keeps an object at this pose until the next edit, or until `letGo`. */
  carry(id: number, pose: Pose): void {
    this.#carried = { id, pose };
    this.#peers.suspend([id]);
    this.#placeCarried();
  }

  letGo(): void {
    this.#carried = undefined;
  }

  /** With a promise, the turn is not over until that settles. */
  tick(): void | Promise<void> {
    this.#cameras.review();
    if (!this.#playback.running || this.#waiting) return undefined;
    return this.#pacer.run(1000 * this.#world.getTimeStep(), () => this.#advance());
  }

  frame({ contacts, inertials }: FrameExtras = {}): Frame {
    const actors = [...this.#scene.actors];
    const bodies = actors.reduce((sum, [, actor]) => sum + actor.bodyCount, 0);
    const poses = new Float64Array(bodies * POSE_SIZE);
    let at = 0;
    return {
      time: this.#world.getWorldTime(),
      realTimeFactor: this.#pacer.realTimeFactor,
      objects: new Map(
        actors.map(([id, actor]) => [
          id,
          {
            ...actor.frame(poses.subarray(at, (at += actor.bodyCount * POSE_SIZE))),
            ...(inertials && { inertials: readInertials(actor.handle) }),
          },
        ]),
      ),
      ...(contacts && { contacts: readContacts(this.#world) }),
      push: this.#push?.frame(),
    };
  }

  /** For a page that draws the robots' colour pictures: those that are due, and the scene that they see. */
  takeShots(): { shots: Shot[]; frame?: Frame } {
    const shots = this.#cameras.takeShots();
    return { shots, frame: shots.length > 0 ? this.frame() : undefined };
  }

  deliverShot(shot: Shot, bgra: Uint8Array): void {
    this.#cameras.deliver(shot, bgra);
  }

  /** Leaves the pictures to the engine, until the page next takes shots. */
  recallCameras(): void {
    this.#cameras.recall();
  }

  /** Gives whether a step was taken. */
  #advance(): boolean | Promise<boolean> {
    const pending = this.#peers.step(this.#world.getTimeStep(), this.#carried?.id);
    if (!pending) return this.#integrate();
    const step: Promise<boolean> = pending
      .finally(() => (this.#waiting = undefined))
      .then(() => waiting.wanted && this.#integrate());
    const waiting = { step, wanted: true };
    this.#waiting = waiting;
    return step;
  }

  #giveUpStep(): void {
    if (this.#waiting) this.#waiting.wanted = false;
  }

  /** Returns whether the step held together. */
  #integrate(): boolean {
    try {
      const timeStep = this.#world.getTimeStep();
      for (const { drives } of this.#scene.actors.values()) drives?.glide(timeStep);
      this.#push?.apply(timeStep);
      this.#world.integrate();
      this.#placeCarried();
      return true;
    } catch (error) {
      this.pause();
      if (!(error instanceof DivergenceError)) throw error;
      const time = this.#world.getWorldTime();
      this.#announce({ divergence: { object: error.objectName, body: error.bodyName, time } });
      return false;
    }
  }

  #placeCarried(): void {
    if (this.#carried) this.#scene.actors.get(this.#carried.id)?.place(this.#carried.pose);
  }

  #announce(change: Partial<Playback>): void {
    this.#playback = { ...this.#playback, ...change };
    this.#watcher?.(this.#playback);
  }
}

function orRefusal<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    return refusal(error);
  }
}

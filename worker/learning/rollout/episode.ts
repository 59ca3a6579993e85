// A rollout under way: the order of things within a time step, and what is noted of each.
import { subtract, ZERO, type Pose, type Vec3 } from '../../math/spatial.ts';
import type { FeedbackController } from '../controller.ts';
import { commandAt, TIME_TOLERANCE } from './command-script.ts';
import { ControlLoop } from './control-loop.ts';
import { findFall, type Cause } from './falls.ts';
import { schedulePushes } from './pushes.ts';
import type { Fall, Rollout } from './result.ts';
import { secondsOf, type Push, type RolloutSettings } from './settings.ts';
import type { Stage } from './stage.ts';
import { TrackingMeans } from './statistics.ts';
import { TraceRecorder, type Sample } from './trace.ts';
import { Trunk } from './trunk.ts';

/** The means leave out the start, in which the robot gets up to speed. */
const SETTLING_SECONDS = 2;
/** Between two looks for a fall, in seconds. */
const WATCH_PERIOD = 0.02;
const MOST_FALLS = 100;

export class Episode {
  readonly #stage: Stage;
  readonly #controller: FeedbackController;
  readonly #settings: RolloutSettings;
  readonly #loop: ControlLoop;
  readonly #trunk: Trunk;
  readonly #timeStep: number;
  readonly #steps: number;
  readonly #watchStride: number;
  readonly #pushes: Push[];
  readonly #falls: Fall[] = [];
  readonly #means = { early: new TrackingMeans(), settled: new TrackingMeans() };
  readonly #start: { position: Vec3; wallMs: number };
  /** Made with the first sample, since a controller's sizes may be unknown before its first call. */
  #recorder: TraceRecorder | undefined;
  #command = ZERO;
  #step = 0;
  #pushed = 0;
  #maxTilt = 0;
  #started = false;
  #ended = false;

  /** The robot stands in the controller's stance. */
  constructor(stage: Stage, controller: FeedbackController, settings: RolloutSettings) {
    this.#stage = stage;
    this.#controller = controller;
    this.#settings = settings;
    this.#loop = new ControlLoop(stage.system, controller);
    this.#trunk = new Trunk(stage.system);
    this.#timeStep = stage.world.getTimeStep();
    this.#steps = Math.max(1, Math.round(secondsOf(settings) / this.#timeStep));
    this.#watchStride = Math.max(1, Math.round(WATCH_PERIOD / this.#timeStep));
    this.#pushes = schedulePushes(settings);
    const { position } = this.#trunk.pose();
    this.#start = { position, wallMs: performance.now() };
  }

  /** Without the rounding that a step such as 0.0025 leaves in a product. */
  get time(): number {
    return Math.round(this.#step * this.#timeStep * 1e9) / 1e9;
  }

  get done(): boolean {
    return this.#ended || this.#step >= this.#steps;
  }

  /** The first half of a step: pushes, then the controller. */
  control(): void | Promise<void> {
    const { time } = this;
    if (!this.#started) this.#loop.start(time);
    this.#started = true;
    while (this.#pushes[this.#pushed]?.time <= time + TIME_TOLERANCE)
      this.#trunk.push(this.#pushes[this.#pushed++].velocity);
    this.#command = commandAt(this.#settings.script ?? [], time);
    return this.#loop.update(time, this.#command);
  }

  /** The second half. A sample holds a state, and what the controller last made of one. */
  advance(): void {
    if (this.#step % (this.#recorder?.stride ?? 1) === 0) this.#record();
    this.#stage.world.integrate();
    this.#step++;
    const means = this.#means[this.time > SETTLING_SECONDS ? 'settled' : 'early'];
    means.add(this.#command, this.#trunk.velocity());
    if (this.#step % this.#watchStride !== 0) return;

    this.#maxTilt = Math.max(this.#maxTilt, this.#trunk.tilt());
    const { system, standingHeight } = this.#stage;
    const isRaised = system.tree.floating && standingHeight > 0;
    const fall = findFall(this.#trunk, isRaised ? this.#height() / standingHeight : 1);
    if (fall) this.fall(fall);
    this.#stage.ground?.follow(this.#trunk.pose().position);
  }

  fall(cause: Cause): void {
    this.#falls.push({ time: this.time, ...cause });
    const canGoOn = cause.cause !== 'divergence' && this.#falls.length < MOST_FALLS;
    this.#ended = !(this.#settings.restart && canGoOn);
    if (this.done) return;
    this.stop();
    this.#stage.stand(this.#controller);
  }

  stop(): void {
    this.#loop.stop();
    this.#started = false;
  }

  finish(): Rollout {
    const { early, settled } = this.#means;
    const recorder = this.#record();
    const [dx, dy] = subtract(this.#trunk.pose().position, this.#start.position);
    const summary = {
      fell: this.#falls.length > 0,
      ...(settled.count > 0 ? settled : early).read(),
      meansFrom: settled.count > 0 ? SETTLING_SECONDS : 0,
      seconds: this.time,
      distance: Math.hypot(dx, dy),
      maxTilt: this.#maxTilt,
      falls: this.#falls,
      pushes: this.#pushes.slice(0, this.#pushed),
      calls: this.#loop.timer.read(),
      realTimeFactor: (1000 * this.time) / Math.max(performance.now() - this.#start.wallMs, 0.001),
      timeStep: this.#timeStep,
      stateHash: this.#stage.world.getStateHash(),
    };
    return { summary, trace: recorder.finish(), roughness: this.#stage.ground?.roughness };
  }

  #height({ position }: Pose = this.#trunk.pose()): number {
    return position[2] - this.#stage.floorUnder(position);
  }

  #record(): TraceRecorder {
    const pose = this.#trunk.pose();
    const sample: Sample = {
      command: this.#command,
      velocity: this.#trunk.velocity(),
      position: pose.position,
      height: [this.#height(pose)],
      tilt: [this.#trunk.tilt()],
      callMs: [this.#loop.timer.takeRecent()],
      observation: this.#controller.observation ?? [],
      action: this.#controller.action ?? [],
      poses: this.#stage.system.storage.posedBodies.flatMap((body) => [
        ...body.position,
        ...body.orientation,
      ]),
    };
    this.#recorder ??= new TraceRecorder(sample, this.#steps, this.#timeStep);
    this.#recorder.add(this.time, sample);
    return this.#recorder;
  }
}

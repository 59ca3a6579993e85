// A training as a node. The studio's panels see only this, whether it is in their page or far away.
import { buildBodyTree } from '../../formats/body-tree.ts';
import type { Scene } from '../../formats/load-world.ts';
import type { RobotObjectModel } from '../../formats/world-model.ts';
import { writeUrdf } from '../../formats/urdf/write-urdf.ts';
import { toError } from '../../network/errors.ts';
import type { Network } from '../../network/network.ts';
import type { Publisher } from '../../network/publisher.ts';
import { toMeshSet } from '../../robot/description.ts';
import type { Scalars, Showing, TrainingEvent } from '../mpcnet/events.ts';
import type { Trainer } from '../mpcnet/trainer.ts';
import { writeManifest } from '../policy/manifest.ts';
import {
  type Curve,
  hasEnded,
  type PolicyResponse,
  type ProgressMessage,
  type RecordingMessage,
  type RolloutMessage,
  TRAINING_ENDPOINTS,
} from './messages.ts';

/** While someone watches, a rollout that is older than this is run again between evaluations. */
const PREVIEW_MS = 20_000;

type Shown = Pick<Extract<TrainingEvent, { type: 'evaluation' }>, 'iteration' | 'policy' | 'mpc'>;
type TrainedObject = Omit<RobotObjectModel, 'kind' | 'name'>;

/** As a rollout chooses: the first with a floating base, or else the first. */
export function trainedObject(scene: Scene | undefined): TrainedObject | undefined {
  if (scene?.kind !== 'world') return scene && { model: scene.model };
  const robots = scene.model.objects.filter((object) => object.kind === 'robot');
  return robots.find((robot) => buildBodyTree(robot.model, robot).floating) ?? robots.at(0);
}

/** Evaluations may finish out of order, and a curve is in order. */
export function curvesOf(history: readonly Scalars[]): Curve[] {
  const points = new Map<string, Map<number, number>>();
  for (const { iteration, values } of history.toSorted((a, b) => a.iteration - b.iteration))
    for (const [name, value] of Object.entries(values))
      points.set(name, (points.get(name) ?? new Map<number, number>()).set(iteration, value));
  return Array.from(points, ([name, curve]) => ({
    name,
    iterations: Uint32Array.from(curve.keys()),
    values: Float32Array.from(curve.values()),
  }));
}

function toRecording({ survival, cost, recording }: Showing): RecordingMessage {
  const { period = 0, poses = new Float32Array() } = recording ?? {};
  return { survival, cost, period, poses };
}

export class TrainingNode {
  readonly #trainer: Trainer;
  readonly #robotName: string;
  readonly #progress: Publisher<ProgressMessage>;
  readonly #scalars: Publisher<{ curves: Curve[] }>;
  readonly #rollout: Publisher<RolloutMessage>;
  #reason = '';
  /** How much of the history has been published. */
  #charted = -1;
  #shownIteration = 0;
  #previewDueMs = Infinity;

  /** Make it before the trainer runs. `looks` is its scene with the meshes that it leaves out. */
  constructor(network: Network, trainer: Trainer, looks = trainer.setup.scene) {
    const node = network.createNode('trainer');
    const latched = <T extends object>(topic: { name: string; type: string }): Publisher<T> =>
      node.createPublisher<T>(topic.name, topic.type, { latched: true, queueSize: 1 });
    const robot = trainedObject(looks);
    this.#trainer = trainer;
    this.#robotName = robot?.model.name ?? trainer.setup.robot;
    this.#progress = latched(TRAINING_ENDPOINTS.progress);
    this.#scalars = latched(TRAINING_ENDPOINTS.scalars);
    this.#rollout = latched(TRAINING_ENDPOINTS.rollout);
    if (robot)
      latched(TRAINING_ENDPOINTS.robot).publish({
        urdf: writeUrdf(robot.model, (uri) => uri),
        meshes: toMeshSet(robot.model),
        bodies: buildBodyTree(robot.model, robot).bodies.map(({ name }) => name),
      });

    for (const action of ['pause', 'resume', 'stop'] as const) {
      const { name, type } = TRAINING_ENDPOINTS[action];
      node.createService(name, type, () => {
        if (hasEnded(trainer.progress.state))
          return { success: false, message: 'This training has ended.' };
        trainer[action]();
        return { success: true };
      });
    }
    const { name, type } = TRAINING_ENDPOINTS.policy;
    node.createService(name, type, (): PolicyResponse => {
      const { manifest, model } = trainer.policy();
      return { iteration: trainer.progress.iteration, manifest: writeManifest(manifest), model };
    });

    node.context.own({ close: trainer.events.add((event) => this.#hear(event)) });
    this.#report();
    this.#preview();
  }

  /** Tells why the trainer's `run` failed. */
  fail(error: unknown): void {
    if (this.#trainer.progress.state !== 'failed') return;
    this.#reason = toError(error).message;
    this.#report();
  }

  #hear(event: TrainingEvent): void {
    if (event.type === 'evaluation') this.#show(event);
    if (event.type === 'evaluation' || event.type === 'progress') this.#report();
    if (event.type !== 'progress' || event.state !== 'learning') return;
    if (performance.now() > this.#previewDueMs && this.#rollout.hasSubscribers()) this.#preview();
  }

  #report(): void {
    const { history, progress, setup } = this.#trainer;
    const { state, iteration, iterations, seconds, tasks, discarded, samples } = progress;
    if (history.length !== this.#charted) this.#scalars.publish({ curves: curvesOf(history) });
    this.#charted = history.length;
    this.#progress.publish({
      ...{ state, iteration, iterations, seconds, tasks, discarded, samples },
      reason: this.#reason,
      kind: setup.robot,
      robot: this.#robotName,
      seconds_left: progress.secondsLeft ?? NaN,
    });
  }

  #preview(): void {
    this.#previewDueMs = Infinity;
    void this.#trainer.preview()?.then((shown) => this.#show(shown));
  }

  #show({ iteration, policy, mpc }: Shown): void {
    this.#previewDueMs = performance.now() + PREVIEW_MS;
    if (iteration < this.#shownIteration) return;
    this.#shownIteration = iteration;
    const { seed = 0, floor = 0, height = 0 } = mpc.recording?.roughness ?? {};
    this.#rollout.publish({
      iteration,
      duration: this.#trainer.setup.settings.duration,
      policy: toRecording(policy),
      mpc: toRecording(mpc),
      ground_seed: seed,
      ground_floor: floor,
      ground_height: height,
    });
  }
}

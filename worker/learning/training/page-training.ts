// A training in the studio's worker. The page makes it, keeps its checkpoints, and joins its network.
import type { Scene } from '../../formats/load-world.ts';
import { loadRobot } from '../../formats/load-robot.ts';
import { quote } from '../../formats/problem.ts';
import type { Port } from '../../network/link.ts';
import { Network } from '../../network/network.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import type { DroppedFile } from '../../studio/drop.ts';
import { FileSet } from '../../studio/file-set.ts';
import { slidesOnFloor } from '../ballbot/chain.ts';
import { readCheckpoint } from '../mpcnet/checkpoint.ts';
import type { RobotDefinition } from '../mpcnet/definition.ts';
import type { JobRunner } from '../mpcnet/jobs.ts';
import { pack, unpack } from '../mpcnet/pack.ts';
import { DEFINITIONS } from '../mpcnet/robots/index.ts';
import { type SettingDefaults, settingsFor, type TrainingSettings } from '../mpcnet/settings.ts';
import { Trainer } from '../mpcnet/trainer.ts';
import { Stage } from '../rollout/stage.ts';
import { TRAINING_DEVICE } from './messages.ts';
import { trainedObject, TrainingNode } from './training-node.ts';

/** A checkpoint, and what a list says of it. Blobs cross between threads without a copy. */
export interface Snapshot {
  checkpoint: Blob;
  /** The packed scene, with the meshes that a checkpoint leaves out. */
  looks?: Blob;
  kind: string;
  robot: string;
  iteration: number;
  iterations: number;
}

/** A new training of a scene or of a robot's files, the first of which describes it, or an old one. */
export type TrainingRequest = { settings?: TrainingSettings } & (
  | { kind: string; robot: Scene | DroppedFile[] }
  | ({ file: string } & Pick<Snapshot, 'checkpoint' | 'looks'>)
);

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

function definitionOf(kind: string): RobotDefinition {
  const definition = DEFINITIONS.find(({ name }) => name === kind);
  if (definition) return definition;
  throw new Error(`The studio has no definition of ${quote(kind)}. Use sultana train --resume.`);
}

async function open(request: TrainingRequest) {
  if ('checkpoint' in request) {
    const resume = readCheckpoint(await bytesOf(request.checkpoint), request.file);
    const scene = request.looks && (unpack(await bytesOf(request.looks)) as Scene);
    return { definition: definitionOf(resume.setup.robot), scene, resume };
  }
  const { kind, robot } = request;
  const scene: Scene = Array.isArray(robot)
    ? { kind: 'robot', model: await loadRobot(robot[0].path, await FileSet.unpack(robot)) }
    : robot;
  return { definition: definitionOf(kind), scene };
}

export class PageTraining {
  readonly #createRunner: () => JobRunner;
  #prepared?: { trainer: Trainer; runner: JobRunner; network: Network; node: TrainingNode };

  constructor(createRunner: () => JobRunner) {
    this.#createRunner = createRunner;
  }

  /** By kind of robot. */
  defaults(): Map<string, SettingDefaults> {
    return new Map(
      DEFINITIONS.map(({ name, defaults, hasEngine }) => [name, { defaults, hasEngine }]),
    );
  }

  /** The kind of this scene's robot. Throws the reason if it cannot be trained. */
  async examine(scene: Scene): Promise<string> {
    const { system } = await Stage.create(scene, {});
    const definition = definitionOf(slidesOnFloor(system.tree) ? 'ballbot' : 'quadruped');
    await definition.create(settingsFor(definition), scene);
    return definition.name;
  }

  /** Throws if it cannot be run. `keep` must not fail. */
  async prepare(
    request: TrainingRequest,
    keep: (snapshot: Snapshot) => Promise<void>,
  ): Promise<{ kind: string; robot: string; settings: TrainingSettings }> {
    const opened = await open(request);
    const { scene } = opened;
    const [kind, looks] = [opened.definition.name, scene && blobOf(pack(scene))];
    const runner = this.#createRunner();
    const trainer: Trainer = await Trainer.create({
      ...opened,
      settings: request.settings,
      runner,
      save(bytes) {
        const { iteration, iterations } = trainer.progress;
        return keep({ checkpoint: blobOf(bytes), looks, kind, robot, iteration, iterations });
      },
    });
    const robot = trainedObject(trainer.setup.scene)?.model.name ?? kind;
    const parameters = new ParameterContainer();
    const network = new Network({ id: kind, deviceType: TRAINING_DEVICE, parameters });
    this.#prepared = { trainer, runner, network, node: new TrainingNode(network, trainer, scene) };
    return { kind, robot, settings: trainer.setup.settings };
  }

  async accept(port: Port): Promise<void> {
    await this.#prepared!.network.accept(port);
  }

  /** Its outcome is on the network. */
  async run(): Promise<void> {
    const { trainer, runner, node } = this.#prepared!;
    await trainer.run().catch((error: unknown) => node.fail(error));
    await runner.close();
  }
}

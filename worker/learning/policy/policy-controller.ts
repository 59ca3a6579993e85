// A policy as a feedback controller: observe, run the network, drive the motors.
import { SourceError } from '../../formats/problem.ts';
import { clamp } from '../../math/scalar.ts';
import { norm, ZERO, type Vec3 } from '../../math/spatial.ts';
import type { JointInfo } from '../../simulation/articulated/system-state.ts';
import { ballbotDrive } from '../ballbot/policy-drive.ts';
import {
  ControlFailure,
  UnfitError,
  type ControlContext,
  type FeedbackController,
  type MotorCommand,
} from '../controller.ts';
import { standsStill } from './at-rest.ts';
import { ContactDrive } from './contact-drive.ts';
import type { Drive } from './drive.ts';
import { checkFit, outlineOf } from './fit.ts';
import { positionDrive, torqueDrive } from './joint-drives.ts';
import { actionSize, entryOf, type PolicyManifest } from './manifest.ts';
import { PolicyNetwork } from './network.ts';
import { Observer } from './observer.ts';
import { readOnnxInfo, type OnnxInfo } from './onnx-info.ts';
import type { PolicyBundle } from './policy-bundle.ts';
import { readerOf, type RunState } from './senses.ts';
import { applyTrainingPhysics } from './training-physics.ts';

/** Throws an `UnfitError`, with nothing changed, if the policy cannot run on this robot. */
export async function createPolicyController(
  bundle: PolicyBundle,
  context: ControlContext,
): Promise<FeedbackController> {
  const { name, manifest } = bundle;
  const { system } = context;
  const info = infoOf(bundle);
  const faults = checkFit(manifest, info, {
    ...outlineOf(system.model),
    floating: system.tree.floating,
  });
  if (faults.length > 0)
    throw new UnfitError(`The policy ${name} does not fit. ${faults.join(' ')}`);
  const byName = new Map(system.getJoints().map((joint) => [joint.name, joint]));
  const joints = manifest.joints.map((joint) => byName.get(joint)!);
  const drive = driveFor(manifest, context, joints);
  return new PolicyController(manifest, context, joints, drive, await openNetwork(bundle, info));
}

function infoOf({ model, manifest, externalData }: PolicyBundle): OnnxInfo {
  try {
    const info = readOnnxInfo(model, manifest.model);
    const missing = info.externalData.find(
      (path) => !externalData.some((file) => file.path === path),
    );
    if (missing === undefined) return info;
    throw new SourceError(
      { file: manifest.model },
      `its weights are in ${missing}, which is missing`,
      'Add that file.',
    );
  } catch (error) {
    throw error instanceof SourceError ? new UnfitError(error.message) : error;
  }
}

function driveFor(
  manifest: PolicyManifest,
  context: ControlContext,
  joints: readonly JointInfo[],
): Drive {
  const { action, defaultPose = 0 } = manifest;
  if (action.kind === 'contactForces') return new ContactDrive(context, joints, manifest, action);
  if (action.kind === 'position') return positionDrive(joints, action, defaultPose);
  if (action.at === 'ballbotWheels') return ballbotDrive(context.system, action, manifest.target);
  return torqueDrive(joints, action);
}

/** A trial call finds what the file's declared shapes leave open. */
async function openNetwork(bundle: PolicyBundle, info: OnnxInfo): Promise<PolicyNetwork> {
  let network: PolicyNetwork | undefined;
  try {
    network = await PolicyNetwork.open(bundle, info);
    const [given, needed] = [(await network.run()).length, actionSize(bundle.manifest)];
    if (given !== needed)
      throw new Error(`it gives ${given} numbers, and the action needs ${needed}.`);
    return network;
  } catch (error) {
    await network?.close();
    throw new UnfitError(`The policy ${bundle.name} cannot be run: ${reasonOf(error)}`, {
      cause: error,
    });
  }
}

function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, 1000);
}

class PolicyController implements FeedbackController {
  readonly axes: readonly number[];
  readonly stance?: readonly number[];
  readonly period: number;
  readonly observation: Float32Array;
  readonly action: Float32Array;
  readonly plan?: FeedbackController['plan'];
  readonly #manifest: PolicyManifest;
  readonly #context: ControlContext;
  readonly #joints: readonly JointInfo[];
  readonly #drive: Drive;
  readonly #network: PolicyNetwork;
  readonly #observer: Observer;
  readonly #run: RunState;
  readonly #scaled: Float64Array;
  #updated = false;
  /** Set from `start` to `stop`, and new for each run. */
  #restore: (() => void) | undefined;
  #closed = false;

  constructor(
    manifest: PolicyManifest,
    context: ControlContext,
    joints: readonly JointInfo[],
    drive: Drive,
    network: PolicyNetwork,
  ) {
    const { defaultPose } = manifest;
    this.axes = drive.axes;
    if (defaultPose !== undefined && joints.length > 0)
      this.stance = joints.map((_, i) => entryOf(defaultPose, i));
    this.period = manifest.period;
    this.observation = network.observation;
    this.action = new Float32Array(actionSize(manifest));
    this.plan = drive.plan?.bind(drive);
    this.#manifest = manifest;
    this.#context = context;
    this.#joints = joints;
    this.#drive = drive;
    this.#network = network;
    this.#scaled = new Float64Array(this.action.length);
    this.#run = { time: 0, command: ZERO, lastAction: this.action };
    this.#observer = new Observer(
      manifest,
      this.observation,
      (term) =>
        drive.readers?.[term.term] ?? readerOf(term, context, this.#run, joints, defaultPose ?? 0),
    );
  }

  get atRest(): boolean {
    return (
      norm(this.#run.command) === 0 &&
      !this.#drive.busy &&
      standsStill(this.#context.system, this.axes)
    );
  }

  start(): void {
    this.stop();
    this.#restore = applyTrainingPhysics(this.#context.system, this.#joints, this.#manifest);
    this.#updated = false;
    this.#run.time = 0;
    this.#run.command = ZERO;
    this.action.fill(0);
    this.#observer.reset();
    this.#network.reset();
    this.#drive.start?.();
  }

  async update(command: Vec3, seconds: number, motors: MotorCommand): Promise<void> {
    const run = this.#restore;
    if (!run) throw new ControlFailure('The policy is not running.');
    const elapsed = this.#updated ? seconds : 0;
    this.#updated = true;
    this.#run.time += elapsed;
    this.#run.command = this.#withinRanges(command);
    this.#drive.advance?.(this.#run.command, elapsed);
    this.#observer.observe();
    checkFinite('observation', this.observation);
    const output = await this.#network.run().catch((error: unknown) => {
      throw new ControlFailure(`The policy failed: ${reasonOf(error)}`, { cause: error });
    });
    // It was stopped meanwhile, and the motors are someone else's.
    if (run !== this.#restore) return;
    if (output.length !== this.action.length)
      throw new ControlFailure(
        `The policy gave ${output.length} numbers, not ${this.action.length}.`,
      );
    checkFinite('output', output);
    const { clip, scale = 1 } = this.#manifest.action;
    for (let i = 0; i < output.length; i++) {
      this.action[i] = clip ? clamp(output[i], clip[0], clip[1]) : output[i];
      this.#scaled[i] = entryOf(scale, i) * this.action[i];
    }
    this.#drive.write(this.#scaled, motors);
  }

  stop(): void {
    this.#restore?.();
    this.#restore = undefined;
  }

  close(): void {
    this.stop();
    if (!this.#closed) void this.#network.close();
    this.#closed = true;
  }

  #withinRanges(command: Vec3): Vec3 {
    const ranges = this.#manifest.commandRanges;
    // A range that leaves out zero must not keep the robot walking.
    if (!ranges) return command;
    const within = (value: number, [lower, upper]: readonly number[]): number =>
      clamp(value, Math.min(lower, 0), Math.max(upper, 0));
    return [
      within(command[0], ranges.forward),
      within(command[1], ranges.left),
      within(command[2], ranges.yawRate),
    ];
  }
}

function checkFinite(what: string, values: Float32Array): void {
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at >= 0)
    throw new ControlFailure(`The policy's ${what} is not finite: entry ${at} is ${values[at]}.`);
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toVec3, type Vec3 } from '../worker/math/spatial.ts';
import { changeBetween } from '../worker/studio/change.ts';
import {
  createDocument,
  emptyDocument,
  type SceneDocument,
  type SceneObject,
  withObject,
} from '../worker/studio/document.ts';
import type { DroppedFile } from '../worker/studio/drop.ts';
import { type Import, type ImportedFile, Importer } from '../worker/studio/importer.ts';
import type { JointAxis, RobotDescription } from '../worker/robot/drive-layout.ts';
import { type ObjectFrame, type Playback, POSE_SIZE } from '../worker/studio/protocol.ts';
import { Session } from '../worker/studio/session.ts';

export function dropped(contents: Record<string, string | Uint8Array>): DroppedFile[] {
  return Object.entries(contents).map(([path, content]) => ({
    path,
    content: new Blob([content as BlobPart]),
  }));
}

export function fromDisk(paths: string[], folder = '.'): DroppedFile[] {
  return dropped(Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))])));
}

export function loaded(outcome: Import): ImportedFile {
  if (!('contents' in outcome)) throw new Error(`Nothing loaded: ${JSON.stringify(outcome)}`);
  return outcome;
}

/** A session on a clock that moves only when told to. Objects are known by their names. */
export class Rig {
  session!: Session;
  playback!: Playback;
  document = emptyDocument();
  readonly robots = new Map<number, RobotDescription>();
  #nowMs = 0;

  static async create(): Promise<Rig> {
    const rig = new Rig();
    rig.session = await Session.create(() => rig.#nowMs);
    rig.session.watchPlayback((playback) => (rig.playback = playback));
    return rig;
  }

  /** Plays the first of these files, which is a world. */
  static async play(files: DroppedFile[]): Promise<Rig> {
    const rig = await Rig.create();
    rig.show(createDocument(loaded(await new Importer().open(files)).contents));
    rig.session.play();
    return rig;
  }

  get time(): number {
    return this.session.frame().time;
  }

  show(document: SceneDocument): void {
    const outcome = this.session.apply(structuredClone(changeBetween(this.document, document)));
    if ('problem' in outcome) throw new Error(outcome.problem.cause);
    for (const [id, robot] of outcome.robots) this.robots.set(id, robot);
    this.document = document;
  }

  edit(name: string, fields: Partial<SceneObject>): void {
    const object = { ...this.object(name), ...fields } as SceneObject;
    this.show(withObject(this.document, this.id(name), object));
  }

  wait(seconds: number): void {
    for (let tick = 0; tick < Math.round(seconds * 100); tick++) {
      this.#nowMs += 10;
      void this.session.tick();
    }
  }

  /** As `wait`, for a robot whose controller answers with promises. */
  async run(seconds: number): Promise<void> {
    for (let tick = 0; tick < Math.round(seconds * 100); tick++) {
      this.#nowMs += 10;
      await this.session.tick();
    }
  }

  id(name: string): number {
    const entry = [...this.document.objects].find(([, object]) => object.name === name);
    if (!entry) throw new Error(`The scene has no ${name}.`);
    return entry[0];
  }

  object(name: string): SceneObject {
    return this.document.objects.get(this.id(name))!;
  }

  frame(name: string): ObjectFrame {
    return this.session.frame().objects.get(this.id(name))!;
  }

  position(name: string, body = 0): Vec3 {
    return toVec3(this.frame(name).poses, body * POSE_SIZE);
  }

  axes(robot: string, joint: string): JointAxis[] {
    return this.robots.get(this.id(robot))!.joints.find(({ name }) => name === joint)!.axes;
  }

  measured(robot: string, joint: string): number[] {
    return this.axes(robot, joint).map(({ index }) => this.frame(robot).readings![index]);
  }

  aim(robot: string, joint: string, ...targets: number[]): void {
    this.axes(robot, joint).forEach(({ index }, i) =>
      this.session.setTarget(this.id(robot), index, targets[i]),
    );
  }
}

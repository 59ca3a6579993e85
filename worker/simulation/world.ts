import type { BodyTreeOptions } from '../formats/body-tree.ts';
import type { FileSource } from '../formats/files.ts';
import type { RobotOptions } from '../formats/load-robot.ts';
import { quote } from '../formats/problem.ts';
import type { RobotModel } from '../formats/robot-model.ts';
import { parseUrdf } from '../formats/urdf/urdf.ts';
import type { WorldModel } from '../formats/world-model.ts';
import { exportWorld } from '../formats/world/export.ts';
import { checkOptions } from './arguments.ts';
import type { ArticulatedSystem } from './articulated/articulated-system.ts';
import { instantiateKernel } from './kernel.ts';
import { Scene } from './scene.ts';
import { modelFields, type ObjectOptions } from './world-object.ts';
import { WorldBuilder } from './world/world-builder.ts';

/** Values for a template's `@@name`s or a xacro file's arguments. */
export type FileOptions = Pick<RobotOptions, 'params'>;

export interface ArticulatedSystemOptions
  extends BodyTreeOptions, FileOptions, Omit<ObjectOptions, 'material'> {
  /** True by default. */
  doNotCollideWithParent?: boolean;
  /** Collide with each mesh's hull and not its triangles. */
  convexifyCollisionMeshes?: boolean;
}

function refusePath(text: string, loader: string): void {
  if (!/^[^<\n]+\.\w+$/.test(text)) return;
  throw new TypeError(
    `${quote(text)} is a path, and this call takes a file's text. Use ${loader}(path, files).`,
  );
}

/** From `[params,] [resPath, [jointOrder,]] [options]`. An object by itself may be either. */
function robotOptions(args: readonly unknown[]): ArticulatedSystemOptions {
  const rest = [...args];
  const params = (typeof rest[0] === 'object' ? rest[0] : undefined) as FileOptions['params'];
  if (params && rest.length > 1) rest.shift();
  if (typeof rest[0] === 'string') rest.shift();
  while (rest.length > 0 && rest[0] === undefined) rest.shift();
  const jointOrder = Array.isArray(rest[0]) ? (rest.shift() as string[]) : undefined;
  return { params, jointOrder, ...checkOptions(rest[0] as ArticulatedSystemOptions | undefined) };
}

/** Objects under gravity and contact, stepped in time. SI units, z up, quaternions as w x y z. */
export class World extends WorldBuilder {
  private constructor(scene: Scene) {
    super(scene);
  }

  /**
   * A world with an engine of its own, which goes when the world is no longer referred to.
   * It is empty, or made from a model, or from world XML or MJCF text that needs no other file.
   */
  static async create(source?: WorldModel | string, options: FileOptions = {}): Promise<World> {
    if (typeof source === 'string') {
      refusePath(source, 'World.load');
      const { parseWorld } = await import('../formats/parse-world.ts');
      return World.create(parseWorld(source, undefined, options));
    }
    const world = new World(new Scene(await instantiateKernel()));
    if (source) world.populate(source);
    return world;
  }

  /** From a world XML or MJCF file, and the files that it names. */
  static async load(path: string, files: FileSource, options: FileOptions = {}): Promise<World> {
    const { loadWorld } = await import('../formats/load-world.ts');
    return World.create(await loadWorld(path, files, options));
  }

  /** From URDF text, whose mesh files are not read, or from a model that `loadRobot` gave. */
  addArticulatedSystem(
    source: string | RobotModel,
    options?: ArticulatedSystemOptions,
  ): ArticulatedSystem;
  /** RaiSim's argument order. No files are read, so `resPath` is not used. */
  addArticulatedSystem(
    source: string | RobotModel,
    resPath: string,
    jointOrder?: readonly string[],
    options?: ArticulatedSystemOptions,
  ): ArticulatedSystem;
  addArticulatedSystem(
    source: string | RobotModel,
    resPath: string,
    options: ArticulatedSystemOptions,
  ): ArticulatedSystem;
  /** A template's parameters may come first. */
  addArticulatedSystem(
    template: string,
    params: FileOptions['params'],
    resPath?: string,
    jointOrder?: readonly string[],
    options?: ArticulatedSystemOptions,
  ): ArticulatedSystem;
  addArticulatedSystem(source: string | RobotModel, ...rest: unknown[]): ArticulatedSystem {
    if (typeof source === 'string') refusePath(source, 'loadArticulatedSystem');
    const options = robotOptions(rest);
    const {
      jointOrder,
      fixedBase,
      doNotCollideWithParent = true,
      convexifyCollisionMeshes,
    } = options;
    const model = typeof source === 'string' ? parseUrdf(source, undefined, options) : source;
    return this.addObject({
      kind: 'robot',
      ...modelFields(options, model.name),
      model,
      jointOrder: jointOrder?.length ? [...jointOrder] : undefined,
      fixedBase,
      collideWithParent: !doNotCollideWithParent,
      convexifyCollisionMeshes,
    });
  }

  /** From a URDF, xacro or MJCF file, and the files that it names. */
  async loadArticulatedSystem(
    path: string,
    files: FileSource,
    options: ArticulatedSystemOptions & RobotOptions = {},
  ): Promise<ArticulatedSystem> {
    const { loadRobot } = await import('../formats/load-robot.ts');
    return this.addArticulatedSystem(await loadRobot(path, files, options), options);
  }

  /** The world as it is now, by path: the world file first, then every file that it needs. */
  exportToXml(name = 'world.xml'): Map<string, Uint8Array> {
    return exportWorld(this.describe(), name);
  }
}

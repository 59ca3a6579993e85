// A world is read in two steps, so that the first needs no files: elements become drafts, and
// drafts become objects as the files that they name arrive.
import type { Budget } from '../budget.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Reference } from '../references.ts';
import type { RobotModel } from '../robot-model.ts';
import type { ObjectModel } from '../world-model.ts';
import type { ObjectClasses } from './classes.ts';

/** A world's way to the files that it names. Each gives nothing, and says so, if there is none. */
export interface WorldFiles {
  open(reference: Reference): Promise<{ path: string; bytes: Uint8Array } | undefined>;
  mesh(reference: Reference): Promise<Mesh | undefined>;
  robot(
    reference: Reference,
    modules: string[],
    resourceFolder?: string,
  ): Promise<RobotModel | undefined>;
}

export interface ObjectDraft {
  name: string;
  /** The file that the object needs, if any. */
  reference?: Reference;
  /** Spends its share of the world's limits, before the work on any object. */
  reserve?(files: WorldFiles): Promise<void>;
  /** The object with its file. Nothing if it cannot be without it. */
  load?(files: WorldFiles): Promise<ObjectModel | undefined>;
  /** The object as far as the world file alone goes. Deferred, since terrain takes time to make. */
  build?(): ObjectModel;
}

/** What the objects of one world share while they are read. */
export interface ObjectContext {
  classes: ObjectClasses;
  /** Shapes of compounds and links of robots. */
  parts: Budget;
  heightSamples: Budget;
}

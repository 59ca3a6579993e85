import type { Scene } from '../../../formats/load-world.ts';
import type { ArticulatedSystem } from '../../../simulation/articulated/articulated-system.ts';
import { UnfitError } from '../../controller.ts';

export function neededScene(scene: Scene | undefined): Scene {
  if (scene) return scene;
  throw new UnfitError('This training needs a robot. Give its file.');
}

export const gravityOn = ({ storage }: ArticulatedSystem): number =>
  -storage.scene.settings.gravity[2];

export const posesOf = ({ storage }: ArticulatedSystem): number[] =>
  storage.posedBodies.flatMap((body) => [...body.position, ...body.orientation]);

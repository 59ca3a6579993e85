import { isIn } from '../../../worker/formats/project/project.ts';
import { usePolicies } from '../../store/policies.ts';
import type { PartName } from '../store.ts';
import { clouds } from './clouds.ts';
import { layout } from './layout.ts';
import { messages } from './messages.ts';
import type { Part } from './part.ts';
import { profiles, training } from './shelved.ts';
import { world } from './world.ts';

/** The policies' code is fetched only for a project that has some. */
const loadPolicies = async (): Promise<Part> => (await import('./policies.ts')).policies;
const isInUse = (): boolean => usePolicies.getState() !== usePolicies.getInitialState();

const policies: Part = {
  capture: async () => (isInUse() ? (await loadPolicies()).capture() : []),
  read: async (files) =>
    isInUse() || [...files.keys()].some((path) => isIn('policies', path))
      ? (await loadPolicies()).read(files)
      : () => {},
};

/** The world is first, since it is the only one that can still be refused as it is shown. */
export const PARTS: Record<PartName, Part> = {
  world,
  messages,
  policies,
  clouds,
  layout,
  profiles,
  training,
};
export const PART_NAMES = Object.keys(PARTS) as readonly PartName[];

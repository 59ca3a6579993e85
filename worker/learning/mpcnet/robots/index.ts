import type { RobotDefinition } from '../definition.ts';
import { BALLBOT } from './ballbot.ts';
import { QUADRUPED } from './quadruped.ts';

export const DEFINITIONS: readonly RobotDefinition[] = [BALLBOT, QUADRUPED];

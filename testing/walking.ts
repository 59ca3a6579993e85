// The quadrupeds that the MPC is held to, and how they are walked.
import { DiskFiles } from '../cli/host/disk-files.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import type { Scene } from '../worker/formats/load-world.ts';
import { createMpc } from '../worker/learning/mpc/create-mpc.ts';
import type { Rollout } from '../worker/learning/rollout/result.ts';
import { runRollout, type RolloutRequest } from '../worker/learning/rollout/run-rollout.ts';
import type { Vec3 } from '../worker/math/spatial.ts';

export const SALUKI_FILE = 'public/robots/saluki/saluki.urdf';

/** In the corpus. */
export const PUBLISHED_QUADRUPEDS = {
  A1: 'robots/a1/urdf/a1.urdf',
  'ANYmal B': 'robots/anymal/urdf/anymal.urdf',
  'ANYmal C': 'robots/anymal_c/urdf/anymal.urdf',
};

export const COMMANDS = {
  forward: [0.6, 0, 0],
  sideways: [0, 0.25, 0],
  turning: [0, 0, 0.6],
  mixed: [0.6, 0.25, 0.6],
} as const satisfies Record<string, Vec3>;

export async function sceneFrom(file: string): Promise<Scene> {
  return { kind: 'robot', model: await loadRobot(file, new DiskFiles()) };
}

export function walk(
  scene: Scene,
  command: Vec3,
  seconds: number,
  more: Partial<RolloutRequest> = {},
): Promise<Rollout> {
  return runRollout({
    scene,
    createController: createMpc,
    script: [{ seconds, command }],
    ...more,
  });
}

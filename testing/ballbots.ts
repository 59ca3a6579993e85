// Our ballbot, as it is and with changes.
import { readFileSync } from 'node:fs';
import type { Vec3 } from '../worker/math/spatial.ts';
import { corpusPath } from './corpus.ts';

export const MEERKAT: string = readFileSync('public/robots/meerkat/meerkat.urdf', 'utf8').replace(
  /<visual>\s*<geometry><mesh.*?<\/visual>/gs,
  '',
);

/** Meerkat, with each text replaced wherever it is. */
export function meerkatWith(...changes: [from: string, to: string][]): string {
  return changes.reduce((urdf, [from, to]) => {
    if (!urdf.includes(from)) throw new Error(`Meerkat has no ${from}.`);
    return urdf.replaceAll(from, to);
  }, MEERKAT);
}

interface Reference {
  samples: Record<'state' | 'input' | 'stateDerivative', number[]>[];
  closedLoop: {
    initialState: number[];
    target: Vec3;
    controlPeriod: number;
    settleTime: number;
    peakTilt: number;
    peakTorque: number;
    trace: { t: number; state: number[] }[];
  }[];
}

/** What OCS2's own model does. */
export function ballbotReference(): Reference {
  const text = readFileSync(corpusPath('policies/ocs2/ballbot-dynamics.json'), 'utf8');
  return JSON.parse(text) as Reference;
}

// Which charts a training's curves make.
import type { Curve } from '../../worker/learning/training/messages.ts';

const MOST_EXPERTS = 16;

export interface CurveLine extends Curve {
  label: string;
  pen: number;
}

export interface CurveChart {
  title: string;
  unit: string;
  lines: CurveLine[];
  /** `share` is from 0 to 1, `time` and `count` from 0, and `wide` logarithmic where that helps. */
  range: 'share' | 'time' | 'count' | 'wide';
}

type Plan = [title: string, unit: string, CurveChart['range'], labels: Record<string, string>];

const EXPERTS = Array.from({ length: MOST_EXPERTS }, (_, i) => [`experts/${i}`, `#${i}`] as const);

const PLANS: Plan[] = [
  ['Loss', '', 'wide', { 'loss/hamiltonian': 'Hamiltonian', 'loss/cloning': 'Cloning' }],
  ['Survival', 's', 'time', { 'evaluation/survival_time': 'Mean time' }],
  ['Blend', '', 'share', { 'data/blend': 'MPC’s share' }],
  ['Expert use', '', 'share', Object.fromEntries(EXPERTS)],
  ['Gate loss', '', 'wide', { 'loss/gate': 'Cross-entropy' }],
  ['Incurred', '', 'wide', { 'evaluation/hamiltonian': 'Hamiltonian', 'evaluation/cost': 'Cost' }],
  ['Failed rollouts', '', 'count', { 'data/discarded': 'Discarded' }],
];

/** Only those that have something to show. */
export function chartsOf(curves: readonly Curve[]): CurveChart[] {
  return PLANS.flatMap(([title, unit, range, labels], place) => {
    const lines = Object.entries(labels)
      .flatMap(([name, label]) => {
        const curve = curves.find((other) => other.name === name);
        return curve && curve.values.length === curve.iterations.length ? { ...curve, label } : [];
      })
      .map((line, i, { length }) => ({ ...line, pen: length > 1 ? i : place % 3 }));
    return lines.length > 0 ? { title, unit, range, lines } : [];
  });
}

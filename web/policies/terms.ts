// What the editor calls each kind of observation, and the settings that only it has.
import type { TermName } from '../../worker/learning/policy/manifest-types.ts';

export type TermSetting = { key: string; caption: string } & (
  | { count?: number | 'list'; unit?: string; usual?: string }
  | { options: readonly (readonly [unknown, string])[] }
);

export const TERMS: Record<TermName, { title: string; settings?: TermSetting[] }> = {
  linearVelocity: {
    title: 'Linear velocity',
    settings: [
      { key: 'offset', caption: 'Measured at x, y, z', count: 3, unit: 'm', usual: '0, 0, 0' },
    ],
  },
  angularVelocity: { title: 'Angular velocity' },
  projectedGravity: { title: 'Projected gravity' },
  command: { title: 'Command' },
  jointPositions: {
    title: 'Joint positions',
    settings: [
      {
        key: 'absolute',
        caption: 'Measured from',
        options: [
          [false, 'The default pose'],
          [true, 'Zero'],
        ],
      },
    ],
  },
  jointVelocities: { title: 'Joint velocities' },
  lastAction: { title: 'Last action' },
  gaitClock: {
    title: 'Gait clock',
    settings: [
      { key: 'period', caption: 'Period', unit: 's' },
      { key: 'offsets', caption: 'Offsets in cycles', count: 'list', usual: '0' },
      {
        key: 'order',
        caption: 'Order',
        options: [
          ['sinCos', 'Sine, cosine'],
          ['cosSin', 'Cosine, sine'],
          ['sinesFirst', 'Sines first'],
          ['cosinesFirst', 'Cosines first'],
        ],
      },
      { key: 'zeroBelow', caption: 'Zero below a command of', usual: '0' },
    ],
  },
  heightScan: {
    title: 'Height scan',
    settings: [
      { key: 'points', caption: 'Points along x, y', count: 2 },
      { key: 'spacing', caption: 'Spacing', unit: 'm' },
      { key: 'center', caption: 'Centre x, y', count: 2, unit: 'm', usual: '0, 0' },
      { key: 'offset', caption: 'Subtract', unit: 'm', usual: '0' },
      {
        key: 'fastest',
        caption: 'Rows run along',
        options: [
          ['x', 'x'],
          ['y', 'y'],
        ],
      },
    ],
  },
  baseHeight: { title: 'Base height' },
  constant: { title: 'Constant', settings: [{ key: 'values', caption: 'Values', count: 'list' }] },
  swingPhase: { title: 'Swing phase' },
  leggedError: { title: 'Legged error' },
  ballbotError: { title: 'Ballbot error' },
};

export const colorOf = (index: number): string => `var(--series-${(index % 8) + 1})`;

import type { RolloutSummary } from '../../worker/learning/rollout/result.ts';
import { fixed } from '../controls/format.ts';
import { Pen } from './Chart.tsx';
import { AXES } from './lines.ts';
import { type Run, titleOf } from './runs.ts';

type Row = [title: string, unit: string, cell: (summary: RolloutSummary) => string];

const LISTED_FALLS = 5;

const HEADLINES: Row[] = [
  ...AXES.map(({ name, unit }, axis): Row => [
    `${name}, mean error`,
    unit,
    ({ meanAbsoluteError }) => fixed(meanAbsoluteError[axis], 3),
  ]),
  ['Time per call, mean', 'ms', ({ calls }) => fixed(calls.meanMs, 2)],
];

const DETAILS: Row[] = [
  ...AXES.map(({ name, unit }, axis): Row => [
    `${name}, mean`,
    unit,
    ({ meanVelocity, meanCommand }) =>
      `${fixed(meanVelocity[axis], 2)}, asked ${fixed(meanCommand[axis], 2)}`,
  ]),
  [
    'Means are taken over',
    's',
    ({ meansFrom, seconds }) => `${meansFrom} to ${Number(seconds.toFixed(2))}`,
  ],
  ['Largest tilt', 'rad', ({ maxTilt }) => fixed(maxTilt, 3)],
  ['99 % of calls within', 'ms', ({ calls }) => fixed(calls.p99Ms, 2)],
  ['Longest call', 'ms', ({ calls }) => fixed(calls.maxMs, 2)],
  ['Speed', '× real time', ({ realTimeFactor }) => fixed(realTimeFactor, 1)],
  ['State hash', '', ({ stateHash }) => stateHash],
];

function Outcome({ falls }: RolloutSummary): React.JSX.Element {
  return (
    <td className="outcome" data-fell={falls.length > 0}>
      {falls.length === 0 && 'Stayed up'}
      {falls.slice(0, LISTED_FALLS).map(({ time, reason }, i) => (
        <p key={i}>
          Fell at {time.toFixed(2)} s. {reason}
        </p>
      ))}
      {falls.length > LISTED_FALLS && <p>{falls.length} falls in all.</p>}
    </td>
  );
}

/** A column for each run: how it went at a glance, or with `detailed` its other figures. */
export function SummaryTable({
  runs,
  detailed = false,
}: {
  runs: readonly Run[];
  detailed?: boolean;
}): React.JSX.Element {
  return (
    <table className="run-summary" aria-label={detailed ? 'Details' : 'Summary'}>
      <thead>
        <tr>
          <td>{detailed && <h3>Details</h3>}</td>
          {runs.map((run, pen) => (
            <th key={run.number} scope="col">
              <Pen pen={pen} /> {titleOf(run)}
              {!detailed && (
                <p className="unit">
                  {run.robot.name}, {run.conditions}
                </p>
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {!detailed && (
          <tr>
            <th scope="row">Outcome</th>
            {runs.map(({ number, summary }) => (
              <Outcome key={number} {...summary} />
            ))}
          </tr>
        )}
        {(detailed ? DETAILS : HEADLINES).map(([title, unit, cell]) => (
          <tr key={title}>
            <th scope="row">
              {title} <span className="unit">{unit}</span>
            </th>
            {runs.map(({ number, summary }) => (
              <td key={number}>{cell(summary)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

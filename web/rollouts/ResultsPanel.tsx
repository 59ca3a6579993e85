import { useMemo, useState } from 'react';
import { traceCsv } from '../../worker/learning/rollout/trace-csv.ts';
import { Button } from '../controls/Button.tsx';
import { Empty } from '../controls/Empty.tsx';
import { Select } from '../controls/Select.tsx';
import { saveFile } from '../files/save.ts';
import { Chart } from './Chart.tsx';
import { AXES, groupLines, overlaid, trackingLines } from './lines.ts';
import { Paths } from './Paths.tsx';
import {
  compareWith,
  deleteShownRun,
  type Run,
  showRun,
  titleOf,
  useRuns,
  watchRun,
} from './runs.ts';
import { SummaryTable } from './SummaryTable.tsx';

const CHANNELS = { observation: 'Observations', action: 'Actions' };

function optionOf(run: Run): [Run, string] {
  return [run, `${titleOf(run)}, ${run.conditions}${run.summary.fell ? ', fell' : ''}`];
}

/** One term at a time, since their scales differ. Two runs' terms may differ too, so each has a chart. */
function TermChart({
  run,
  channel,
}: {
  run: Run;
  channel: keyof typeof CHANNELS;
}): React.JSX.Element | null {
  const [chosen, choose] = useState<string>();
  const groups = [...new Set(run.labels[channel].map(({ group }) => group))];
  const group = groups.find((name) => name === chosen) ?? groups.at(0);
  const chart = useMemo(
    () => ({ runs: [run], lines: groupLines(run, channel, group ?? '') }),
    [run, channel, group],
  );
  if (group === undefined) return null;
  const title = `${CHANNELS[channel]} of run ${run.number}`;
  const heading = (
    <Select
      label={`${title}: term`}
      caption={title}
      value={group}
      options={groups.map((name) => [name, name] as const)}
      onChange={choose}
    />
  );
  return <Chart title={title} heading={heading} {...chart} />;
}

function Report({ shown, compared }: { shown: Run; compared?: Run }): React.JSX.Element {
  const runs = useMemo(() => (compared ? [shown, compared] : [shown]), [shown, compared]);
  const [tracking, others] = useMemo(
    () =>
      [
        AXES.map(({ name }, axis) => ({ title: name, lines: trackingLines(runs, axis) })),
        [
          { title: 'Height', lines: overlaid(runs, 'height', 'm') },
          { title: 'Tilt', lines: overlaid(runs, 'tilt', 'rad') },
          { title: 'Time per call', lines: overlaid(runs, 'callMs', 'ms') },
        ],
      ].map((charts) => charts.map((chart) => <Chart key={chart.title} runs={runs} {...chart} />)),
    [runs],
  );
  return (
    <div className="scroller" tabIndex={0}>
      <div className="run-report">
        <SummaryTable runs={runs} />
        {tracking}
        <Paths runs={runs} />
        <SummaryTable runs={runs} detailed />
        {others}
        {(['observation', 'action'] as const).flatMap((channel) =>
          runs.map((run, place) => <TermChart key={channel + place} run={run} channel={channel} />),
        )}
      </div>
    </div>
  );
}

export function ResultsPanel(): React.JSX.Element {
  const { runs, shown, compared, watched } = useRuns();
  if (!shown)
    return (
      <Empty icon="plot" title="Nothing has been run">
        Choose a controller and commands under Rollouts, and press Run. Run twice to compare.
      </Empty>
    );
  const others = runs.filter((run) => run !== shown);
  return (
    <section className="panel results" aria-label="Results">
      <header>
        <Select label="Shown run" value={shown} options={runs.map(optionOf)} onChange={showRun} />
        <Select
          label="Compare with"
          value={compared}
          disabled={others.length === 0}
          options={[
            [undefined, others.length > 0 ? 'Nothing' : 'Run another first'],
            ...others.map(optionOf),
          ]}
          onChange={compareWith}
        />
        <Button
          icon="simulate"
          label="Replay in 3D"
          pressed={Boolean(watched)}
          onClick={() => watchRun(watched ? undefined : shown)}
        />
        <Button
          icon="export"
          label="Export CSV"
          hint="Export the shown run as CSV"
          onClick={() => saveFile(`rollout-${shown.number}.csv`, traceCsv(shown), 'text/csv')}
        />
        <Button icon="delete" label="Delete the shown run" onClick={deleteShownRun} />
      </header>
      <Report shown={shown} compared={compared} />
    </section>
  );
}

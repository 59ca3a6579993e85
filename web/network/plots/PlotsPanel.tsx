import { toCsv } from '../../../worker/formats/csv.ts';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { saveFile } from '../../files/save.ts';
import { plotView, setPlotSeconds, togglePlotPause, usePlots } from '../../store/plots.ts';
import { Select } from '../../controls/Select.tsx';
import { NoRobot } from '../NoRobot.tsx';
import { useTopics } from '../topics/list-topics.ts';
import { Plot } from './Plot.tsx';
import { SeriesPicker } from './SeriesPicker.tsx';

const WINDOWS = [2, 5, 10, 30, 60, 120, 300].map(
  (seconds) => [seconds, seconds < 60 ? `${seconds} s` : `${seconds / 60} min`] as const,
);

function exportCsv(): void {
  const { from, to, traceOf } = plotView();
  const columns = usePlots.getState().series.map((one) => ({
    title: one.unit ? `${one.label} (${one.unit})` : one.label,
    ...traceOf(one).between(from, to),
  }));
  // Without the mark, Excel does not read it as UTF-8.
  saveFile('plot.csv', `\uFEFF${toCsv(columns)}`, 'text/csv');
}

export function PlotsPanel(): React.JSX.Element {
  const { series, seconds, held } = usePlots();
  const topics = useTopics();
  const empty = series.length === 0;
  if (empty && topics.length === 0) return <NoRobot />;

  return (
    <section className="panel" aria-label="Plots">
      <header className="bar plot-bar">
        {topics.length > 0 && <SeriesPicker topics={topics} />}
        {!empty && (
          <div className="plot-tools">
            <Select label="Window" value={seconds} options={WINDOWS} onChange={setPlotSeconds} />
            <Button
              icon="pause"
              label="Hold the plot"
              pressed={Boolean(held)}
              onClick={togglePlotPause}
            />
            <Button icon="export" label="Export CSV" onClick={exportCsv} />
          </div>
        )}
      </header>
      {empty ? (
        <Empty icon="plot" title="Nothing is plotted">
          Choose a topic and a field above, or press a number in a message under Topics.
        </Empty>
      ) : (
        <Plot series={series} />
      )}
    </section>
  );
}

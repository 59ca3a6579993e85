import { useCallback } from 'react';
import { Empty } from '../controls/Empty.tsx';
import { ChartFigure, type DrawChart } from '../rollouts/Chart.tsx';
import { chartsOf, type CurveChart } from './charts.ts';
import { drawCurves, isLogarithmic } from './draw-curves.ts';
import { useWatched } from './watched.ts';

/** All of a chart that is not its points, which are drawn without a render. */
const outlineOf = (chart: CurveChart): string =>
  [chart.title, isLogarithmic(chart), ...chart.lines.map(({ name }) => name)].join();

function Curves({ title, lines }: CurveChart): React.JSX.Element {
  const draw = useCallback<DrawChart>((frame, show) => drawCurves(frame, title, show), [title]);
  return <ChartFigure title={title} lines={lines} draw={draw} />;
}

export function CurvesPanel(): React.JSX.Element {
  const outline = useWatched(({ curves }) => chartsOf(curves).map(outlineOf).join());
  const watching = useWatched(({ connection }) => connection !== undefined);
  if (!outline)
    return watching ? (
      <Empty icon="plot" title="Nothing has been learned yet">
        The charts begin once the first rollouts have given their samples.
      </Empty>
    ) : (
      <Empty icon="plot" title="Nothing is being trained">
        Choose a robot under Training, and press Start training.
      </Empty>
    );
  return (
    <section className="panel results" aria-label="Charts">
      <div className="scroller" tabIndex={0}>
        <div className="run-report training-charts">
          {chartsOf(useWatched.getState().curves).map((chart) => (
            <Curves key={outlineOf(chart)} {...chart} />
          ))}
          <p className="unit">Each is against iterations.</p>
        </div>
      </div>
    </section>
  );
}

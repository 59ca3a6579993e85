import type { Problem } from '../../worker/formats/problem.ts';
import { isMissingFile } from '../../worker/formats/references.ts';
import { Empty } from '../controls/Empty.tsx';
import { Icon } from '../controls/Icon.tsx';
import { FilePicker } from '../shell/FilePicker.tsx';
import { searchFolder } from '../store/imports.ts';
import { useProblems } from '../store/problems.ts';
import { useAllProblems } from '../store/scene.ts';

function ProblemItem({ severity, file, line, column, cause, remedy }: Problem): React.JSX.Element {
  return (
    <li className="problem">
      <Icon name={severity} />
      <p>
        <span className="unseen">{severity}: </span>
        {cause}
      </p>
      <p className="remedy">{remedy}</p>
      <code>{[file, line, column].filter((part) => part !== undefined).join(':')}</code>
    </li>
  );
}

export function ProblemsPanel(): React.JSX.Element {
  const problems = useAllProblems();
  const { log, verbose } = useProblems();
  return (
    <section className="panel" aria-label="Problems" aria-live="polite">
      {problems.some(isMissingFile) && (
        <div className="search-folder">
          <FilePicker icon="folder" label="Search a folder…" folder take={searchFolder} />
        </div>
      )}
      {problems.length === 0 && !verbose && (
        <Empty icon="check" title="No problems">
          Drop a robot or a world. Anything wrong in its files is listed here.
        </Empty>
      )}
      {problems.length > 0 && (
        <ul className="scroller" tabIndex={0}>
          {problems.map((problem, i) => (
            <ProblemItem key={i} {...problem} />
          ))}
        </ul>
      )}
      {verbose && (
        <div
          className="scroller parsing-log"
          tabIndex={0}
          role="log"
          aria-label="Parsing log"
          aria-live="off"
        >
          {log.map((line, i) => (
            <p key={i}>{line}</p>
          ))}
        </div>
      )}
    </section>
  );
}

import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { formatSize, formatWhen } from '../network/format.ts';
import { deleteRecording } from '../recording/library.ts';
import { deleteCheckpoint } from '../storage/checkpoints.ts';
import { askToPersist } from './autosave.ts';
import { freed } from './manage.ts';
import { type Attempt, Row } from './Row.tsx';
import { sizeOf, type Space, sum } from './space.ts';

function Persistence({
  persisted,
  attempt,
}: {
  persisted?: boolean;
  attempt: Attempt;
}): React.JSX.Element {
  return (
    <div className="persistence">
      <Icon name={persisted ? 'check' : 'warning'} />
      <p>
        {persisted
          ? 'Storage is persistent: the browser clears it only if you ask.'
          : 'Storage is not persistent: the browser may clear it when space runs short. Export what matters.'}
      </p>
      {persisted === false && (
        <Button
          icon="send"
          label="Ask to keep it"
          captioned
          onClick={() => attempt(askToPersist)}
        />
      )}
    </div>
  );
}

export function SpaceUsed({
  space,
  attempt,
}: {
  space: Space;
  attempt: Attempt;
}): React.JSX.Element {
  const { projects, projectBytes, checkpoints, recordings, usage, quota, persisted } = space;
  const shares = [
    `Projects ${formatSize(projectBytes)}`,
    `checkpoints ${formatSize(sum(checkpoints.map(sizeOf)))}`,
    `recordings ${formatSize(sum(recordings.map(({ bytes }) => bytes)))}`,
  ];
  return (
    <section aria-label="Space">
      <h3>Space</h3>
      {usage !== undefined && quota !== undefined && (
        <meter aria-label="Share of storage in use" value={usage} max={quota} high={0.9 * quota} />
      )}
      <p className="remark">
        {usage !== undefined &&
          quota !== undefined &&
          `${formatSize(usage)} used of ${formatSize(quota)}. `}
        {shares.join(', ')}.
      </p>
      <Persistence persisted={persisted} attempt={attempt} />
      <ul>
        {checkpoints.map((saved) => (
          <Row
            key={saved.key}
            title={`Checkpoint of ${saved.robot}`}
            detail={[
              projects.find(({ id }) => id === saved.project)?.name ?? 'No project',
              formatWhen(saved.savedAt),
              formatSize(sizeOf(saved)),
            ].join(' · ')}
            onDelete={() => attempt(() => deleteCheckpoint(saved.key).then(freed))}
          />
        ))}
        {recordings.map(({ id, name, bytes, isRunning }) => (
          <Row
            key={`recording ${id}`}
            title={name}
            detail={`Recording · ${formatSize(bytes)}`}
            onDelete={isRunning ? undefined : () => attempt(() => deleteRecording(id).then(freed))}
          />
        ))}
      </ul>
    </section>
  );
}

import { TERM_NAMES, termSizes, type TermSize } from '../../worker/learning/policy/manifest.ts';
import { Select } from '../controls/Select.tsx';
import { Section } from '../editor/fields.tsx';
import { changeManifest } from './drafts.ts';
import { moved, withTerm } from './edits.ts';
import { ChoiceEntry, NumbersEntry, RowButtons, setEntry, useManifest } from './fields.tsx';
import { colorOf, TERMS } from './terms.ts';

function Term({ index, sizes }: { index: number; sizes: TermSize[] }): React.JSX.Element {
  const { observations, history: layout } = useManifest();
  const { term, size, history, total } = sizes[index];
  const { title, settings = [] } = TERMS[term];
  const first = sizes.slice(0, index).reduce((sum, before) => sum + before.total, 0);
  const entry = (key: string, caption: string) => ({
    path: ['observations', index, key],
    caption,
    label: `${title}: ${caption.toLowerCase()}`,
  });
  return (
    <li aria-label={title}>
      <div className="term" style={{ borderColor: colorOf(index) }}>
        <strong>{title}</strong>
        <span>
          {history > 1 && `${size} × ${history} = `}
          {total}
          {layout?.layout !== 'byFrame' && total > 0 && ` · from index ${first}`}
        </span>
      </div>
      <div className="entries">
        <NumbersEntry {...entry('scale', 'Scale')} count="each" usual="1" />
        <NumbersEntry {...entry('clip', 'Clip from, to')} count={2} usual="none" />
        <NumbersEntry {...entry('history', 'History')} usual="1" />
        {settings.map(({ key, ...setting }) =>
          'options' in setting ? (
            <ChoiceEntry key={key} {...setting} {...entry(key, setting.caption)} />
          ) : (
            <NumbersEntry key={key} {...setting} {...entry(key, setting.caption)} />
          ),
        )}
      </div>
      <RowButtons
        name={title}
        index={index}
        count={sizes.length}
        onMove={(to) => setEntry(['observations'], moved(observations, index, to))}
        onRemove={() => setEntry(['observations', index], undefined)}
      />
    </li>
  );
}

export function Observations(): React.JSX.Element {
  const manifest = useManifest();
  const sizes = termSizes(manifest);
  const keys = sizes.map(
    ({ term }, i) => `${term} ${sizes.slice(0, i).filter((before) => before.term === term).length}`,
  );
  return (
    <>
      <ul className="rows" aria-label="Terms">
        {keys.map((key, index) => (
          <Term key={key} index={index} sizes={sizes} />
        ))}
      </ul>
      <div className="fields" data-columns="3">
        <Select
          label="Add a term"
          value={undefined}
          options={[
            [undefined, 'Choose…'],
            ...TERM_NAMES.map((term) => [term, TERMS[term].title] as const),
          ]}
          onChange={(term) => term && changeManifest((old) => withTerm(old, term))}
        />
      </div>
      {manifest.history && (
        <Section title="History" columns={3}>
          <ChoiceEntry
            label="Layout of history"
            caption="Layout"
            path={['history', 'layout']}
            options={[
              ['byTerm', 'Term by term'],
              ['byFrame', 'Frame by frame'],
            ]}
          />
          <ChoiceEntry
            label="Order of history"
            caption="Order"
            path={['history', 'order']}
            options={[
              ['oldestFirst', 'Oldest first'],
              ['newestFirst', 'Newest first'],
            ]}
          />
          <ChoiceEntry
            label="Before the start"
            path={['history', 'fill']}
            options={[
              ['first', 'The first reading'],
              ['zero', 'Zeros'],
            ]}
          />
        </Section>
      )}
    </>
  );
}

import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { Empty } from '../../controls/Empty.tsx';
import { Icon } from '../../controls/Icon.tsx';
import { Fault } from '../../controls/TextBox.tsx';
import { More } from '../inputs.tsx';
import type { ParameterEditor } from './editor.ts';
import { type Filter, parameterRows } from './parameter-rows.ts';
import { ParameterRow } from './ParameterRow.tsx';

const PAGE = 100;
const FRESH = { folds: new Map<string, boolean>(), shown: PAGE };

interface ParameterListProps extends Filter {
  editor: ParameterEditor;
}

export function ParameterList({
  editor,
  query,
  changedOnly,
}: ParameterListProps): React.JSX.Element {
  const { parameters, pending, refusal } = useStore(editor.store);
  // Another filter starts from the top, but keeps its rows: a value may be half typed in one.
  const filter = `${changedOnly} ${query}`;
  const [view, setView] = useState({ ...FRESH, filter });
  if (view.filter !== filter) setView({ ...FRESH, filter });
  const { folds, shown } = view;
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [filter]);
  const rows = useMemo(
    () => parameterRows(parameters?.values() ?? [], { query, changedOnly }, folds),
    [parameters, query, changedOnly, folds],
  );
  const listed = rows.slice(0, shown);
  const atField = listed.some((row) => 'parameter' in row && row.parameter.path === refusal?.path);

  return (
    <>
      {!atField && (
        <Fault text={refusal && [refusal.path, refusal.reason].filter(Boolean).join(': ')} />
      )}
      <div ref={scroller} className="scroller">
        <ul>
          {listed.map((row) =>
            'parameter' in row ? (
              <ParameterRow
                key={row.parameter.path}
                {...row}
                editor={editor}
                pending={pending.get(row.parameter.path)}
                refusal={refusal?.path === row.parameter.path ? refusal.reason : undefined}
              />
            ) : (
              <li
                key={`group ${row.path}`}
                className="parameter-group"
                style={{ marginLeft: 12 * row.depth }}
              >
                <button
                  type="button"
                  aria-expanded={row.open}
                  onClick={() =>
                    setView({ ...view, folds: new Map(folds).set(row.path, !row.open) })
                  }
                >
                  <Icon name="expand" />
                  <strong className="name">{row.name}</strong>{' '}
                  {row.changed > 0 && <span className="tag">{row.changed} changed</span>}{' '}
                  <span className="unit">{row.count}</span>
                </button>
              </li>
            ),
          )}
        </ul>
        {rows.length > shown && (
          <More
            left={rows.length - shown}
            onClick={() => setView({ ...view, shown: shown + PAGE })}
          />
        )}
        {rows.length === 0 && (
          <Empty icon="search" title={changedOnly ? 'No changed parameters' : 'No parameters'}>
            {changedOnly
              ? 'Turn the filter off to list them all.'
              : 'Search for part of a name or of a description.'}
          </Empty>
        )}
      </div>
    </>
  );
}

import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import { Icon } from '../controls/Icon.tsx';
import { select, useScene } from '../store/scene.ts';
import { type Row, sceneRows } from './scene-rows.ts';

/** A long chain would otherwise be indented out of sight. */
const MAX_INDENT = 5;
/** With more objects than this, robots start folded, to leave room for the rest. */
const FEW_OBJECTS = 2;

export function SceneTree(): React.JSX.Element {
  const tree = useRef<HTMLDivElement>(null);
  const document = useScene((scene) => scene.document);
  const robots = useScene((scene) => scene.robots);
  const selection = useScene((scene) => scene.selection);
  const [unfolded, setUnfolded] = useState<ReadonlyMap<number, boolean>>(new Map());

  const holdsSelection = (id: number): boolean =>
    selection?.id === id && selection.body !== undefined;
  const rows = sceneRows(
    document,
    robots,
    (id) => holdsSelection(id) || (unfolded.get(id) ?? document.objects.size <= FEW_OBJECTS),
  );
  const selected = rows.findIndex(
    ({ id, body }) => id === selection?.id && body === selection.body,
  );

  useEffect(() => {
    tree.current?.children.item(selected)?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  function toggle({ id, expanded }: Row): void {
    setUnfolded(new Map(unfolded).set(id, !expanded));
    if (holdsSelection(id)) select({ id });
  }

  function onKeyDown(event: KeyboardEvent, from: number): void {
    const { depth, expanded } = rows[from];
    if (expanded !== undefined && event.key === (expanded ? 'ArrowLeft' : 'ArrowRight'))
      return toggle(rows[from]);
    const moves: Record<string, number | undefined> = {
      Enter: from,
      ArrowUp: from - 1,
      ArrowDown: from + 1,
      ArrowLeft: rows.findLastIndex((row, i) => i < from && row.depth < depth),
      ArrowRight: rows[from + 1]?.depth > depth ? from + 1 : undefined,
      Home: 0,
      End: rows.length - 1,
    };
    const to = moves[event.key] ?? -1;
    const element = tree.current?.children.item(to);
    if (!(element instanceof HTMLElement)) return;
    event.preventDefault();
    element.focus();
    select({ id: rows[to].id, body: rows[to].body });
  }

  return (
    <div ref={tree} className="tree" role="tree" aria-label="Objects">
      {rows.map((row, index) => (
        <div
          key={`${row.id} ${row.body}`}
          role="treeitem"
          aria-label={row.aside ? `${row.name}: ${row.aside}` : row.name}
          aria-level={row.depth + 1}
          aria-expanded={row.expanded}
          aria-selected={index === selected}
          tabIndex={index === Math.max(selected, 0) ? 0 : -1}
          onClick={() => select(index === selected ? undefined : { id: row.id, body: row.body })}
          onKeyDown={(event) => onKeyDown(event, index)}
        >
          <span className="guides" style={{ width: `${Math.min(row.depth, MAX_INDENT)}em` }} />
          <Icon name={row.icon} />
          <span className="name" title={row.name}>
            {row.name}
          </span>
          {row.expanded !== undefined && (
            <button
              type="button"
              className="fold"
              tabIndex={-1}
              aria-label={`Bodies of ${row.name}`}
              onClick={(event) => {
                event.stopPropagation();
                toggle(row);
              }}
            >
              <Icon name="expand" />
            </button>
          )}{' '}
          <span className="aside">{row.aside}</span>
        </div>
      ))}
    </div>
  );
}

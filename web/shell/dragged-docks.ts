// Between the dock and the plain tree in which a project keeps an arrangement that was dragged.
import { type DockviewApi, Orientation, type SerializedDockview } from 'dockview-react';
import type { DockArrangement, DockNode } from '../projects/shelf.ts';
import { clearPanels } from './layout.ts';

type GridNode = SerializedDockview['grid']['root'];

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function partsOf(nodes: GridNode[]): DockNode[] {
  const total = sum(nodes.map(({ size = 0 }) => size)) || 1;
  return nodes.map(({ data, size = 0 }) => ({
    share: Math.max(Number((size / total).toFixed(4)), 1e-4),
    ...(Array.isArray(data) ? { parts: partsOf(data) } : { tabs: data.views }),
  }));
}

export function arrangementOf(dock: DockviewApi): DockArrangement {
  const { root, orientation } = dock.toJSON().grid;
  const direction = orientation === Orientation.HORIZONTAL ? 'row' : 'column';
  return { direction, parts: partsOf(root.data as GridNode[]) };
}

const groupsIn = (parts: DockNode[]): string[][] =>
  parts.flatMap((part) => ('tabs' in part ? [part.tabs] : groupsIn(part.parts)));

/**
 * With each of `panels` once, and the viewport by itself. Releases differ in their panels: those that
 * are not known go, and those that it lacks join its last group. Nothing if it cannot be made so.
 */
export function fitted(parts: DockNode[], panels: readonly string[]): DockNode[] | undefined {
  const left = new Set([...panels, 'viewport']);
  const pruned = (nodes: DockNode[]): DockNode[] =>
    nodes.flatMap((node): DockNode[] => {
      if ('parts' in node) {
        const inner = pruned(node.parts);
        return inner.length > 0 ? [{ ...node, parts: inner }] : [];
      }
      const wanted = node.tabs.includes('viewport') ? ['viewport'] : node.tabs;
      const tabs = wanted.filter((id) => left.delete(id));
      return tabs.length > 0 ? [{ ...node, tabs }] : [];
    });
  const kept = pruned(parts);
  const last = groupsIn(kept).findLast((tabs) => tabs[0] !== 'viewport');
  if (!last || left.has('viewport')) return undefined;
  last.push(...left);
  return kept;
}

/** `titles` are of the layout's panels. Those that are open stay mounted. Gives whether it could. */
export function restoreArrangement(
  dock: DockviewApi,
  arrangement: DockArrangement,
  titles: ReadonlyMap<string, string>,
): boolean {
  const parts = fitted(arrangement.parts, [...titles.keys()]);
  if (!parts) return false;
  const nodes = (inner: DockNode[], along: number, across: number): GridNode[] =>
    inner.map((part) => {
      const size = (along * part.share) / sum(inner.map(({ share }) => share));
      if ('parts' in part) return { type: 'branch', size, data: nodes(part.parts, across, size) };
      const [first] = part.tabs;
      const bare = first === 'viewport' && { hideHeader: true, locked: true };
      return {
        type: 'leaf',
        size,
        data: { id: `of ${first}`, views: part.tabs, activeView: first, ...bare },
      };
    });
  const { width, height } = dock;
  const isRow = arrangement.direction === 'row';
  const [along, across] = isRow ? [width, height] : [height, width];
  const root: GridNode = { type: 'branch', size: across, data: nodes(parts, along, across) };
  const orientation = isRow ? Orientation.HORIZONTAL : Orientation.VERTICAL;
  const panels = [['viewport', 'Viewport'], ...titles].map(
    ([id, title]) => [id, { id, title, contentComponent: id }] as const,
  );
  clearPanels(dock, [...titles.keys()]);
  dock.fromJSON(
    { grid: { root, width, height, orientation }, panels: Object.fromEntries(panels) },
    { reuseExistingPanels: true },
  );
  return true;
}

/** Calls back when a tab or a border has been dragged. Returns how to stop. */
export function onDragged(dock: DockviewApi, area: HTMLElement, listener: () => void): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  // The dock has finished with the drag by the next task.
  const tell = (): void => void setTimeout(() => signal.aborted || listener());
  const moves = dock.onDidMovePanel(tell);
  area.addEventListener(
    'pointerdown',
    ({ target }) => {
      if (target instanceof Element && target.closest('.dv-sash'))
        addEventListener('pointerup', tell, { once: true, signal });
    },
    { capture: true, signal },
  );
  return () => {
    listening.abort();
    moves.dispose();
  };
}

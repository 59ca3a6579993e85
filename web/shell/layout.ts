import type { DockviewApi } from 'dockview-react';
import type { Layout, PanelId } from '../store/view.ts';

/** Panels go on both sides of the view, on one side, or below it. */
export type Arrangement = 'wide' | 'narrow' | 'upright';

/**
 * Tabs beside an earlier panel, or `over` it in its own group. `size` is a width in pixels, or above
 * and below it a share of the height.
 */
type Group = [
  tabs: [PanelId, ...PanelId[]],
  side: 'left' | 'right' | 'above' | 'below' | 'over',
  of: PanelId | 'viewport',
  size?: number,
  /** In a dock with less height than this, it goes behind that panel's tabs. */
  leastHeight?: number,
];

/** With less room than this, groups that would be side by side share their tabs. */
const TWO_GROUPS_WIDTH = 620;

const LAYOUTS: Record<Layout, Record<Arrangement, Group[]>> = {
  simulate: {
    wide: [
      [['scene'], 'left', 'viewport', 290],
      [['joints', 'properties', 'world'], 'right', 'viewport', 330],
      [['problems', 'cameras'], 'below', 'scene', 0.24],
    ],
    narrow: [
      [['scene', 'problems', 'cameras'], 'right', 'viewport', 330],
      [['joints', 'properties', 'world'], 'below', 'scene', 0.58],
    ],
    upright: [
      [['scene', 'problems', 'cameras'], 'below', 'viewport', 0.38],
      [['joints', 'properties', 'world'], 'right', 'scene'],
    ],
  },
  drive: {
    wide: [
      [['operator', 'link'], 'left', 'viewport', 320],
      [['actuators', 'parameters', 'problems'], 'right', 'viewport', 420],
      [['plots'], 'below', 'viewport', 0.34],
      [['cameras'], 'over', 'plots', undefined, 600],
      [['lidar'], 'below', 'actuators', 0.48, 600],
      [['attitude'], 'right', 'lidar', 150, 600],
    ],
    narrow: [
      [['operator', 'link'], 'left', 'viewport', 320],
      [['cameras', 'actuators', 'plots', 'parameters', 'problems'], 'below', 'viewport', 0.44],
      [['lidar', 'attitude'], 'right', 'cameras', 230],
    ],
    upright: [
      [['operator', 'link'], 'below', 'viewport', 0.54],
      [['actuators', 'plots', 'parameters', 'problems'], 'right', 'operator', 440],
      [['cameras', 'lidar', 'attitude'], 'above', 'actuators', 0.28, 600],
    ],
  },
  train: {
    wide: [
      [['training', 'rollouts'], 'left', 'viewport', 320],
      [['settings', 'problems'], 'right', 'viewport', 310],
      [['curves', 'results'], 'below', 'viewport', 0.53],
    ],
    narrow: [
      [['training', 'settings', 'rollouts'], 'left', 'viewport', 320],
      [['curves', 'results', 'problems'], 'below', 'viewport', 0.56],
    ],
    upright: [
      [['training', 'settings', 'rollouts'], 'below', 'viewport', 0.64],
      [['curves', 'results', 'problems'], 'right', 'training', 448],
    ],
  },
  network: {
    wide: [
      [['topics', 'link'], 'left', 'viewport', 380],
      [['publish', 'parameters', 'problems'], 'right', 'viewport', 360],
      [['graph', 'tasks', 'plots'], 'below', 'viewport', 0.58],
    ],
    narrow: [
      [['topics', 'link', 'parameters', 'problems'], 'left', 'viewport', 380],
      [['publish', 'graph', 'tasks', 'plots'], 'below', 'viewport', 0.6],
    ],
    upright: [
      [['topics', 'link', 'parameters', 'problems'], 'below', 'viewport', 0.68],
      [['publish', 'graph', 'tasks', 'plots'], 'right', 'topics'],
    ],
  },
};

const isBeside = (side: Group[1]): boolean => side === 'left' || side === 'right';

export function arrangementFor(width: number, height: number): Arrangement {
  if (width < height) return 'upright';
  return width < 1200 ? 'narrow' : 'wide';
}

export function addViewport(dock: DockviewApi): void {
  const { group } = dock.addPanel({ id: 'viewport', component: 'viewport', title: 'Viewport' });
  group.header.hidden = true;
  group.locked = true;
}

export function panelsOf(layout: Layout, arrangement: Arrangement): PanelId[] {
  return LAYOUTS[layout][arrangement].flatMap(([tabs]) => tabs);
}

/**
 * Closes the panels that are not wanted. The rest wait behind the viewport, and so stay mounted: a
 * video plays on while a tablet is turned, and a form keeps what was typed.
 */
export function clearPanels(dock: DockviewApi, wanted: readonly string[]): void {
  dock.exitMaximizedGroup();
  const { group } = dock.getPanel('viewport')!;
  // Those in front go last, so that none behind them is uncovered and loaded.
  const panels = dock.panels.sort((a, b) => Number(a.api.isVisible) - Number(b.api.isVisible));
  for (const panel of panels.filter(({ id }) => id !== 'viewport')) {
    if (wanted.includes(panel.id)) panel.api.moveTo({ group, skipSetActive: true });
    else dock.removePanel(panel);
  }
}

const POSITIONS = {
  left: 'left',
  right: 'right',
  above: 'top',
  below: 'bottom',
  within: 'center',
} as const;

/** Lays the panels out afresh around the viewport. */
export function arrangePanels(
  dock: DockviewApi,
  layout: Layout,
  arrangement: Arrangement,
  titleOf: (panel: PanelId) => string,
): void {
  clearPanels(dock, panelsOf(layout, arrangement));

  function add(id: PanelId, side: Group[1] | 'within', referencePanel: Group[2]): void {
    const [direction, index] = side === 'over' ? (['within', 0] as const) : [side];
    const inactive = side === 'within';
    const kept = dock.getPanel(id);
    const { group } = dock.getPanel(referencePanel)!;
    const position = { referencePanel, direction, index };
    if (kept)
      kept.api.moveTo({ group, position: POSITIONS[direction], index, skipSetActive: inactive });
    else dock.addPanel({ id, component: id, title: titleOf(id), position, inactive });
  }

  const groups = LAYOUTS[layout][arrangement];
  const merges = ([, side, of, , leastHeight = 0]: Group): boolean =>
    dock.height < leastHeight ||
    (isBeside(side) && of !== 'viewport' && dock.width < TWO_GROUPS_WIDTH);
  for (const group of groups) {
    const [[first, ...others], side, of] = group;
    add(first, merges(group) ? 'within' : side, of);
    for (const id of others) add(id, 'within', first);
  }
  // Adding a group evens out its neighbours, and so sizes come last.
  for (const group of groups) {
    const [[first], side, , size] = group;
    if (size === undefined || merges(group)) continue;
    const { api } = dock.getPanel(first)!.group;
    api.setSize(isBeside(side) ? { width: size } : { height: size * dock.height });
  }
}

/** The tab in front of each group, whether or not the panels are hidden. */
export function frontPanels(dock: DockviewApi): string[] {
  return dock.groups.flatMap(({ activePanel }) => activePanel?.id ?? []);
}

/** Where several of them now share a group, the first of its tabs wins. */
export function bringToFront(dock: DockviewApi, ids: readonly string[]): void {
  for (const { panels } of dock.groups) panels.find(({ id }) => ids.includes(id))?.api.setActive();
}

export function showPanels(dock: DockviewApi, visible: boolean): void {
  if (visible) dock.exitMaximizedGroup();
  else dock.getPanel('viewport')?.api.maximize();
}

import {
  type DockviewApi,
  DockviewReact,
  type IDockviewPanelHeaderProps,
  type IDockviewPanelProps,
} from 'dockview-react';
import { lazy, Suspense, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { NETWORK_PANELS } from '../network/panels.ts';
import { JointsPanel } from '../panels/JointsPanel.tsx';
import { ProblemsPanel } from '../panels/ProblemsPanel.tsx';
import { ScenePanel } from '../panels/ScenePanel.tsx';
import { PERCEPTION_PANELS } from '../perception/panels.ts';
import { useShelf } from '../projects/shelf.ts';
import { ViewportOrReplay } from '../rollouts/ViewportOrReplay.tsx';
import { useProblems } from '../store/problems.ts';
import { useAllProblems, useScene } from '../store/scene.ts';
import { useUiScale } from '../store/ui-scale.ts';
import { type Layout, type PanelId, revealPanel, useView } from '../store/view.ts';
import { TRAINING_PANELS } from '../training/panels.ts';
import { arrangementOf, onDragged, restoreArrangement } from './dragged-docks.ts';
import {
  addViewport,
  arrangementFor,
  arrangePanels,
  bringToFront,
  frontPanels,
  panelsOf,
  showPanels,
} from './layout.ts';

/** A panel whose code is fetched when its tab is first shown. */
function onFirstUse(load: () => Promise<React.FC>): React.FC<IDockviewPanelProps> {
  const Panel = lazy(async () => ({ default: await load() }));
  return function Deferred({ api }) {
    const [wanted, setWanted] = useState(api.isVisible);
    useEffect(() => {
      const listening = api.onDidVisibilityChange(({ isVisible }) => isVisible && setWanted(true));
      return () => listening.dispose();
    }, [api]);
    return <Suspense>{wanted && <Panel />}</Suspense>;
  };
}

const PANELS: Record<PanelId, { title: string; component: React.FC<IDockviewPanelProps> }> = {
  scene: { title: 'Scene', component: ScenePanel },
  joints: { title: 'Joints', component: JointsPanel },
  properties: {
    title: 'Properties',
    component: onFirstUse(
      async () => (await import('../editor/PropertiesPanel.tsx')).PropertiesPanel,
    ),
  },
  world: {
    title: 'World',
    component: onFirstUse(async () => (await import('../editor/WorldPanel.tsx')).WorldPanel),
  },
  problems: { title: 'Problems', component: ProblemsPanel },
  operator: {
    title: 'Operator',
    component: onFirstUse(
      async () => (await import('../operator/OperatorPanel.tsx')).OperatorPanel,
    ),
  },
  actuators: {
    title: 'Actuators',
    component: onFirstUse(
      async () => (await import('../operator/ActuatorsPanel.tsx')).ActuatorsPanel,
    ),
  },
  rollouts: {
    title: 'Rollouts',
    component: onFirstUse(
      async () => (await import('../rollouts/RolloutsPanel.tsx')).RolloutsPanel,
    ),
  },
  results: {
    title: 'Results',
    component: onFirstUse(async () => (await import('../rollouts/ResultsPanel.tsx')).ResultsPanel),
  },
  ...NETWORK_PANELS,
  ...PERCEPTION_PANELS,
  ...TRAINING_PANELS,
};
const COMPONENTS = {
  viewport: ViewportOrReplay,
  ...Object.fromEntries(Object.entries(PANELS).map(([id, { component }]) => [id, component])),
};
const THEME = { name: 'sultana', className: 'dock-theme' };

function ProblemCount(): React.JSX.Element | null {
  const problems = useAllProblems();
  if (problems.length === 0) return null;
  const refused = problems.some(({ severity }) => severity === 'error');
  return (
    <span className="badge" data-severity={refused ? 'error' : 'warning'}>
      {problems.length}
    </span>
  );
}

function Tab({ api, containerApi }: IDockviewPanelHeaderProps): React.JSX.Element {
  const content = useRef<HTMLElement>(null);
  // The dock names a tab by its title alone, which leaves out the count, and does so again on a move.
  useEffect(() => {
    const unname = (): void =>
      content.current?.closest('[role=tab]')?.removeAttribute('aria-label');
    const listening = containerApi.onDidLayoutChange(unname);
    unname();
    return () => listening.dispose();
  }, [containerApi]);
  return (
    <span ref={content} className="tab">
      {api.title}
      {api.id === 'problems' && <ProblemCount />}
    </span>
  );
}

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

export function Dock(): React.JSX.Element {
  const area = useRef<HTMLElement>(null);
  const arrangedAs = useRef<Layout>(undefined);
  const [dock, setDock] = useState<DockviewApi>();
  const scale = useUiScale(({ applied }) => applied);
  const arrangement = useSyncExternalStore(onResize, () =>
    arrangementFor(innerWidth / scale, innerHeight / scale),
  );
  const layout = useView((view) => view.layout);
  const panels = useView((view) => view.panels);
  const revealed = useView((view) => view.revealed);
  const replaced = useShelf(({ docksReplaced }) => docksReplaced);

  useEffect(() => {
    if (!dock || !area.current) return undefined;
    // The dock would notice its new size only later, and then scale the panels just laid out.
    dock.layout(area.current.clientWidth, area.current.clientHeight);
    const key = `${layout}/${arrangement}`;
    const dragged = useShelf.getState().docks.get(key);
    const titles = new Map(panelsOf(layout, arrangement).map((id) => [id, PANELS[id].title]));
    // A turn of the tablet leaves the same tabs in front.
    const front = arrangedAs.current === layout ? frontPanels(dock) : [];
    arrangedAs.current = layout;
    if (!dragged || !restoreArrangement(dock, dragged, titles))
      arrangePanels(dock, layout, arrangement, (id) => PANELS[id].title);
    bringToFront(dock, front);
    return onDragged(dock, area.current, () =>
      useShelf.setState(({ docks }) => ({ docks: new Map(docks).set(key, arrangementOf(dock)) })),
    );
  }, [dock, layout, arrangement, replaced]);

  useEffect(() => {
    if (dock) showPanels(dock, panels);
  }, [dock, layout, arrangement, replaced, panels]);

  useEffect(() => {
    // Activating a panel would bring hidden panels back.
    if (revealed && panels) dock?.getPanel(revealed.panel)?.api.setActive();
  }, [dock, revealed, panels]);

  // A refused file changes nothing in the view, so its reason must not sit behind another tab.
  useEffect(
    () =>
      useProblems.subscribe(({ latest }) => {
        if (latest.length === 0) return;
        useView.setState({ panels: true });
        revealPanel('problems');
      }),
    [],
  );

  // A robot may be selected for its joints, but anything else only for its properties.
  useEffect(
    () =>
      useScene.subscribe(({ selection, robots }, previous) => {
        if (selection && selection !== previous.selection && !robots.has(selection.id))
          revealPanel('properties');
      }),
    [],
  );

  return (
    <main ref={area}>
      <DockviewReact
        components={COMPONENTS}
        defaultTabComponent={Tab}
        theme={THEME}
        disableFloatingGroups
        onReady={({ api }) => {
          addViewport(api);
          setDock(api);
        }}
      />
    </main>
  );
}

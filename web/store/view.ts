import { create } from 'zustand';
import { type Vec3, ZERO } from '../../worker/math/spatial.ts';
import type { SceneDocument } from '../../worker/studio/document.ts';
import { applyTheme, preferredTheme, saveTheme, type Theme } from './theme.ts';

export type Layout = 'simulate' | 'drive' | 'train' | 'network';
export type PanelId =
  | ('scene' | 'joints' | 'properties' | 'world' | 'problems' | 'operator' | 'actuators')
  | ('topics' | 'publish' | 'plots' | 'parameters' | 'tasks' | 'graph' | 'link')
  | ('cameras' | 'lidar' | 'attitude')
  | ('rollouts' | 'results' | 'training' | 'settings' | 'curves');
/** Which handles the selected object has. A drag on a body pushes it with any of them. */
export type Tool = 'push' | 'move' | 'turn';

/** Asks the camera to look at an object, or else at everything: from `offset`, or from far enough. */
export interface Framing {
  subject?: number;
  /** In place of an object. */
  bounds?: { min: Vec3; max: Vec3 };
  offset?: Vec3;
}

interface ViewState {
  theme: Theme;
  layout: Layout;
  panels: boolean;
  tool: Tool;
  dialog?:
    | 'gallery'
    | 'add'
    | 'connect'
    | 'gamepad'
    | 'consent'
    | 'profile'
    | 'projects'
    | 'recordings'
    | 'offline';
  /** Between the ground's fine lines, in metres. */
  gridSpacing: number;
  /** Each request is a new object. */
  framing: Framing;
  revealed?: { panel: PanelId };
  /** The object that the camera moves with. */
  followed?: number;
  /** Asks the camera to take its place for driving that object. Each request is a new object. */
  driven?: { id: number };
  /** Whether the camera turns with the heading of the robot that is driven. */
  chase: boolean;
  /** Whether the controller's plan is drawn. */
  plan: boolean;
}

export const useView = create<ViewState>(() => ({
  theme: applyTheme(preferredTheme()),
  layout: 'simulate',
  panels: true,
  tool: 'push',
  gridSpacing: 0.1,
  framing: {},
  chase: !globalThis.matchMedia?.('(prefers-reduced-motion: reduce)').matches,
  plan: true,
}));

/** What the camera looks at, and from where. It changes with every frame of an orbit, so it is not state. */
export const cameraFocus: { point: Vec3; eye?: Vec3 } = { point: ZERO };

export function toggleTheme(): void {
  const theme = applyTheme(useView.getState().theme === 'dark' ? 'daylight' : 'dark');
  saveTheme(theme);
  useView.setState({ theme });
}

/** Whether a layout is about the simulation alone, and so is barred while the source is remote. */
export function needsSimulation(layout: Layout): boolean {
  return layout === 'simulate' || layout === 'train';
}

export function setLayout(layout: Layout): void {
  useView.setState({ layout, panels: true, revealed: undefined, tool: 'push' });
}

export function togglePanels(): void {
  useView.setState(({ panels }) => ({ panels: !panels }));
}

export function setTool(tool: Tool): void {
  useView.setState({ tool });
}

export function toggleDialog(dialog: ViewState['dialog']): void {
  useView.setState((view) => ({ dialog: view.dialog === dialog ? undefined : dialog }));
}

export function closeDialog(): void {
  useView.setState({ dialog: undefined });
}

/** Brings a panel out from behind the other tabs of its group. */
export function revealPanel(panel: PanelId): void {
  useView.setState({ revealed: { panel } });
}

/** The Drive and Network layouts have it. */
export function openLinkPanel(): void {
  if (needsSimulation(useView.getState().layout)) setLayout('drive');
  useView.setState({ panels: true, dialog: undefined, revealed: { panel: 'link' } });
}

export function follow(followed: number | undefined): void {
  useView.setState({ followed });
}

export function followDriven(id: number | undefined): void {
  if (id !== undefined) useView.setState({ followed: id, driven: { id } });
}

export function toggleChase(id: number): void {
  const { chase, driven, followed } = useView.getState();
  const chasing = chase && driven?.id === id && followed === id;
  useView.setState({ chase: !chasing });
  if (!chasing) followDriven(id);
}

export function togglePlan(): void {
  useView.setState(({ plan }) => ({ plan: !plan }));
}

export function frameScene(subject?: number): void {
  useView.setState(({ followed }) => ({
    framing: { subject },
    followed: followed === subject ? followed : undefined,
  }));
}

export function frameBounds(bounds: Framing['bounds']): void {
  if (bounds) useView.setState({ framing: { bounds }, followed: undefined, driven: undefined });
}

/** Takes the view that a world's file asks for, or else frames all of it. */
export function showScene({ camera, objects }: SceneDocument, { keepCamera = false } = {}): void {
  const followed = [...objects].find(([, { name }]) => name === camera?.follow)?.[0];
  const hasRobot = [...objects.values()].some(({ kind }) => kind === 'robot');
  revealPanel(hasRobot ? 'joints' : 'properties');
  useView.setState({ followed, driven: undefined });
  if (!keepCamera) useView.setState({ framing: { subject: followed, offset: camera?.position } });
}

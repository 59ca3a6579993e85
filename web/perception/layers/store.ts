import { create } from 'zustand';
import { warning } from '../../../worker/formats/problem.ts';
import { bulkOf } from '../../../worker/perception/bulk.ts';
import type { Coloring } from '../../../worker/perception/coloring.ts';
import { PERCEPTION_LIMITS } from '../../../worker/perception/limits.ts';
import type { CloudFile } from '../../../worker/studio/cloud-drops.ts';
import { report } from '../../store/problems.ts';
import { frameBounds } from '../../store/view.ts';

export interface LayerSettings {
  shown?: boolean;
  /** By default, whichever suits the cloud. */
  coloring?: Coloring;
  /** In seconds. With none, only the newest cloud is drawn. */
  decay?: number;
}

interface LayersState {
  /** Whether the control is. */
  open: boolean;
  files: CloudFile[];
  /** By `topicLayer` or `fileLayer`. They outlast a change of robot. */
  settings: Partial<Record<string, LayerSettings>>;
}

export const useLayers = create<LayersState>(() => ({ open: false, files: [], settings: {} }));

export const topicLayer = (name: string): string => `topic ${name}`;
export const fileLayer = (path: string): string => `file ${path}`;

export function toggleLayers(): void {
  useLayers.setState(({ open }) => ({ open: !open }));
}

export function setLayer(key: string, change: LayerSettings): void {
  useLayers.setState(({ settings }) => ({
    settings: { ...settings, [key]: { ...settings[key], ...change } },
  }));
}

/** A file replaces one of the same path. The oldest make room, if they must. */
export function addCloudFiles(added: CloudFile[]): void {
  if (added.length === 0) return;
  const earlier = useLayers
    .getState()
    .files.filter(({ path }) => added.every((file) => file.path !== path));
  const files = [...earlier, ...added];
  const points = (): number =>
    files.reduce((sum, { cloud }) => sum + cloud.positions.length / 3, 0);
  while (files.length > PERCEPTION_LIMITS.cloudFiles || points() > PERCEPTION_LIMITS.cloudPoints) {
    const cause = 'this cloud was taken out of the view, to make room for the new ones';
    report(warning({ file: files.shift()!.path }, cause, 'Drop it again to see it.'));
  }
  for (const { path } of added) setLayer(fileLayer(path), { shown: true });
  useLayers.setState({ files, open: true });
  frameBounds(bulkOf(added.map(({ cloud }) => cloud)));
}

export function removeCloudFile(removed: string): void {
  useLayers.setState(({ files }) => ({ files: files.filter(({ path }) => path !== removed) }));
}

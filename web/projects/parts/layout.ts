// How the studio is arranged: dragged panels, plots, layers, cameras and the view's settings.
import { anyText, entriesOf, jsonFile, readJson } from '../../../worker/formats/project/json.ts';
import {
  type Check,
  DataFault,
  flag,
  listOf,
  mapping,
  mismatch,
  numberWhere,
  oneOf,
  optional,
  positive,
  someOf,
  text,
} from '../../../worker/learning/policy/data-checks.ts';
import { type FieldPath, formatPath, parsePath } from '../../network/field-path.ts';
import { useCameras } from '../../perception/cameras/store.ts';
import { type LayerSettings, useLayers } from '../../perception/layers/store.ts';
import { MOST_SERIES, replaceSeries, usePlots } from '../../store/plots.ts';
import { useRenderedCameras } from '../../store/rendered-cameras.ts';
import { useViewSettings } from '../../store/view-settings.ts';
import { useView } from '../../store/view.ts';
import { type ViewSettings, withChanges } from '../../viewer/settings.ts';
import { type DockArrangement, type DockNode, replaceDocks, useShelf } from '../shelf.ts';
import type { Part } from './part.ts';

const FILE = 'layout/layout.json';
const DOCK_DEPTH = 16;
const DOCK_GROUPS = 64;

const usualView = useViewSettings.getInitialState().view;
/** Those that are the studio's own to set, and one that is no data. */
const UNSAVED = ['wasd', 'clickSelects', 'groundTexture'];
const SAVED = (Object.keys(usualView) as (keyof ViewSettings)[]).filter(
  (key) => !UNSAVED.includes(key),
);

function dockNode(depth: number): Check<DockNode> {
  return (value, path) => {
    if (depth > DOCK_DEPTH)
      throw new DataFault(path.slice(0, 2), `nests more than ${DOCK_DEPTH} deep`, 'Remove it.');
    return 'tabs' in mapping(value, path)
      ? someOf({ share: positive, tabs: listOf(text) })(value, path)
      : someOf({ share: positive, parts: listOf(dockNode(depth + 1), 1, DOCK_GROUPS) })(
          value,
          path,
        );
  };
}

const fieldPath: Check<FieldPath> = (value, path) => {
  const field = parsePath(text(value, path));
  if (!field) throw mismatch(value, path, 'a field, such as position[0]');
  return field;
};

const view: Check<ViewSettings> = (value, path) => {
  const given = mapping(value, path);
  try {
    return withChanges(usualView, Object.fromEntries(SAVED.map((key) => [key, given[key]])));
  } catch (error) {
    throw new DataFault(path, 'has a setting that is not allowed', (error as Error).message);
  }
};

const seconds = numberWhere('a number of seconds from 0 to 3600', (n) => n >= 0 && n <= 3600);
const layoutFile = someOf({
  docks: optional(
    entriesOf(
      someOf<DockArrangement>({
        direction: oneOf('row', 'column'),
        parts: listOf(dockNode(1), 1, DOCK_GROUPS),
      }),
    ),
  ),
  plots: optional(
    listOf(
      someOf({ topic: text, own: optional(flag), field: fieldPath, unit: anyText }),
      0,
      MOST_SERIES,
    ),
  ),
  plotSeconds: optional(seconds),
  layers: optional(
    entriesOf(
      someOf<LayerSettings>({
        shown: optional(flag),
        coloring: optional(oneOf('height', 'range', 'intensity', 'own')),
        decay: optional(seconds),
      }),
    ),
  ),
  cameras: optional(entriesOf(flag)),
  rawCameras: optional(listOf(text)),
  renderedCameras: optional(flag),
  chase: optional(flag),
  plan: optional(flag),
  view: optional(view),
});

export const layout: Part = {
  async capture() {
    const [plots, cameras] = [usePlots.getState(), useCameras.getState()];
    const { chase, plan } = useView.getState();
    const settings = useViewSettings.getState().view;
    const changed = SAVED.filter(
      (key) => String(settings[key] as unknown) !== String(usualView[key] as unknown),
    );
    return [
      jsonFile(FILE, {
        docks: Object.fromEntries(useShelf.getState().docks),
        plots: plots.series.map(({ topic: { name, own }, path, unit }) => ({
          topic: name,
          own,
          field: formatPath(path),
          unit,
        })),
        plotSeconds: plots.seconds,
        layers: useLayers.getState().settings,
        cameras: Object.fromEntries(cameras.shown),
        rawCameras: [...cameras.raw],
        renderedCameras: useRenderedCameras.getState().on,
        // Unless it was chosen, it follows the device's setting for motion.
        chase: chase === useView.getInitialState().chase ? undefined : chase,
        plan,
        view: Object.fromEntries(changed.map((key) => [key, settings[key]])),
      }),
    ];
  },

  async read(files) {
    const read = (await readJson(files, FILE, layoutFile)) ?? layoutFile({}, []);
    const { chase, plan } = { ...useView.getInitialState(), ...read };
    return () => {
      replaceDocks(new Map(read.docks));
      replaceSeries(
        (read.plots ?? []).map(({ topic: name, own = false, field, unit }) => [
          { name, own },
          field,
          unit,
        ]),
      );
      usePlots.setState({ seconds: read.plotSeconds || usePlots.getInitialState().seconds });
      useLayers.setState({ settings: Object.fromEntries(read.layers ?? []) });
      useCameras.setState({
        shown: new Map(read.cameras),
        raw: new Set(read.rawCameras),
        inView: undefined,
      });
      useRenderedCameras.setState({ on: read.renderedCameras ?? false });
      useView.setState({ chase, plan });
      useViewSettings.setState({ view: read.view ?? usualView });
    };
  },
};

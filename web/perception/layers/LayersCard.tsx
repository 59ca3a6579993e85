import { useEffect, useRef, useState } from 'react';
import { formatCount } from '../../../worker/formats/limits.ts';
import { fileName } from '../../../worker/formats/paths.ts';
import type { Coloring } from '../../../worker/perception/coloring.ts';
import { Button } from '../../controls/Button.tsx';
import { write } from '../../controls/format.ts';
import { Icon } from '../../controls/Icon.tsx';
import { Select } from '../../controls/Select.tsx';
import { FilePicker } from '../../shell/FilePicker.tsx';
import { AgeMark, FaultMark, keepMarks, LegendMark } from '../marks.tsx';
import { isSpatial, useSensorTopics } from '../sensor-topics.ts';
import { layers } from './layers.ts';
import {
  fileLayer,
  removeCloudFile,
  setLayer,
  toggleLayers,
  topicLayer,
  useLayers,
} from './store.ts';

const COLORINGS: Record<Coloring, string> = {
  own: 'Its own',
  height: 'Height',
  range: 'Range',
  intensity: 'Intensity',
};
const DECAYS = [0, 0.5, 1, 2, 5, 10, 30, 60].map((s) => [s, s === 0 ? 'None' : `${s} s`] as const);
const WARNING_INTERVAL_MS = 1000;

interface RowProps {
  id: string;
  name: string;
  /** Whether it is a stream of points, as neither a file nor a height map is. */
  decays?: boolean;
  onRemove?: () => void;
}

function Details({ id, name, decays }: RowProps): React.JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const count = useRef<HTMLOutputElement>(null);
  const { coloring: wanted, decay = 0 } = useLayers(({ settings }) => settings[id]) ?? {};
  const [known, setKnown] = useState<Coloring[]>([]);
  const colorings: Coloring[] = known.length > 0 ? known : ['height', 'range'];

  useEffect(
    () =>
      keepMarks(root.current!, () => {
        const layer = layers.get(id);
        if (!layer) return undefined;
        write(count.current, `${formatCount(layer.drawn.points)} points`);
        setKnown(layer.drawn.colorings);
        return { ...layer.status(), legend: layer.drawn.legend };
      }),
    [id],
  );

  return (
    <div ref={root} className="layer-details">
      <Select
        label={`Colour of ${name}`}
        caption="Colour"
        value={colorings.find((one) => one === wanted) ?? colorings[0]}
        options={colorings.map((one) => [one, COLORINGS[one]])}
        onChange={(coloring) => setLayer(id, { coloring })}
      />
      {decays && (
        <Select
          label={`Decay time of ${name}`}
          caption="Decay time"
          value={decay}
          options={DECAYS}
          onChange={(seconds) => setLayer(id, { decay: seconds })}
        />
      )}
      <LegendMark />
      <footer>
        <output ref={count} aria-label="Points" aria-live="off" />
        <AgeMark />
      </footer>
      <FaultMark />
    </div>
  );
}

function Row(props: RowProps): React.JSX.Element {
  const { id, name, onRemove } = props;
  const shown = useLayers(({ settings }) => settings[id]?.shown ?? false);
  return (
    <li aria-label={name}>
      <header>
        <label className="switch">
          <span className="name" title={name}>
            {name}
          </span>
          <input
            type="checkbox"
            checked={shown}
            onChange={({ target }) => setLayer(id, { shown: target.checked })}
          />
        </label>
        {onRemove && <Button icon="delete" label={`Remove ${name}`} onClick={onRemove} />}
      </header>
      {shown && <Details {...props} />}
    </li>
  );
}

function troubleWith(name: string): string | undefined {
  const layer = layers.get(topicLayer(name));
  const { fault, state } = layer?.status() ?? {};
  if (fault) return `${name}: ${fault}`;
  return state === 'stale' && layer?.isLive?.() ? `${name} is stale.` : undefined;
}

/** While the control is closed, what is wrong with a layer must still be seen. */
function Warning(): React.JSX.Element | null {
  const [text, setText] = useState<string>();
  useEffect(() => {
    const read = (): void =>
      setText(
        useSensorTopics
          .getState()
          .topics.map(({ name }) => troubleWith(name))
          .find(Boolean),
      );
    const timer = setInterval(read, WARNING_INTERVAL_MS);
    return () => clearInterval(timer);
  }, []);
  if (!text) return null;
  return (
    <button type="button" className="layers layer-warning floating" onClick={toggleLayers}>
      <Icon name="warning" />
      {text}
    </button>
  );
}

export function LayersCard(): React.JSX.Element {
  const { open, files } = useLayers();
  const topics = useSensorTopics((sensors) => sensors.topics).filter(isSpatial);
  if (!open) return <Warning />;
  return (
    <section className="layers floating" aria-label="Layers">
      <ul className="scroller">
        {topics.map(({ name, kind }) => (
          <Row
            key={topicLayer(name)}
            id={topicLayer(name)}
            name={name}
            decays={kind === 'cloud' || kind === 'scan'}
          />
        ))}
        {files.map(({ path }) => (
          <Row
            key={fileLayer(path)}
            id={fileLayer(path)}
            name={fileName(path)}
            onRemove={() => removeCloudFile(path)}
          />
        ))}
      </ul>
      <footer>
        <FilePicker icon="file" label="Open a .pcd file" />
        <Button icon="close" label="Close the layers" onClick={toggleLayers} />
      </footer>
    </section>
  );
}

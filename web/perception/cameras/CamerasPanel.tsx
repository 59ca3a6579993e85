import { useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { useRenderedCameras } from '../../store/rendered-cameras.ts';
import { isRemote, useSource } from '../../store/source.ts';
import { NoSensor } from '../OneTopic.tsx';
import { useSensorTopics } from '../sensor-topics.ts';
import { bestColumns, captionsOf, firstCameras } from './choose.ts';
import { Tile } from './Tile.tsx';

/** The user's own choices, by topic. They outlast a change of layout or of robot. */
const useChoices = create(() => new Map<string, boolean>());

function Grid({ topics }: { topics: string[] }): React.JSX.Element {
  const grid = useRef<HTMLDivElement>(null);
  const [enlarged, setEnlarged] = useState<string>();
  const alone = topics.find((topic) => topic === enlarged);
  const tiles = alone ? [alone] : topics;
  const captions = captionsOf(tiles);

  useEffect(() => {
    const element = grid.current!;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const columns = bestColumns(tiles.length, contentRect.width, contentRect.height);
      element.style.setProperty('--columns', `${columns}`);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [tiles.length]);

  return (
    <div ref={grid} className="camera-grid">
      {tiles.map((topic, i) => (
        <Tile
          key={topic}
          topic={topic}
          caption={captions[i]}
          enlarged={topic === alone}
          onEnlarge={topics.length > 1 ? () => setEnlarged(alone ? undefined : topic) : undefined}
        />
      ))}
    </div>
  );
}

function RenderSwitch(): React.ReactNode {
  const { on } = useRenderedCameras();
  const toggle = (): void => useRenderedCameras.setState({ on: !on });
  if (useSource(isRemote)) return null;
  return <Button icon="mesh" label="Render meshes and textures" pressed={on} onClick={toggle} />;
}

export function CamerasPanel(): React.JSX.Element {
  const { robot, topics } = useSensorTopics();
  const choices = useChoices();
  const [choosing, setChoosing] = useState(false);
  const names = topics.filter(({ kind }) => kind === 'image').map(({ name }) => name);
  const first = firstCameras(names);
  const shown = names.filter((name) => choices.get(name) ?? first.includes(name));
  if (names.length === 0)
    return <NoSensor icon="camera" sensor="camera" types="Image or CompressedImage" />;

  return (
    <section className="cameras" aria-label="Cameras">
      {shown.length > 0 ? (
        <Grid key={robot} topics={shown} />
      ) : (
        <Empty icon="camera" title="No camera is shown">
          Choose some with the list button.
        </Empty>
      )}
      {choosing && (
        <fieldset className="camera-list scroller" aria-label="Image topics">
          {names.map((name) => (
            <label key={name} className="switch">
              <span className="name" title={name}>
                {name}
              </span>
              <input
                type="checkbox"
                checked={shown.includes(name)}
                onChange={({ target }) =>
                  useChoices.setState(new Map(choices).set(name, target.checked), true)
                }
              />
            </label>
          ))}
        </fieldset>
      )}
      <div className="camera-tools">
        <Button
          icon="list"
          label="Choose cameras"
          pressed={choosing}
          onClick={() => setChoosing(!choosing)}
        />
        <span title="Shown, of the robot’s image topics">
          {shown.length} of {names.length}
        </span>
        <RenderSwitch />
      </div>
    </section>
  );
}

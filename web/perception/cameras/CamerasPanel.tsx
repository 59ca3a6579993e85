import { useEffect, useRef, useState } from 'react';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { useRenderedCameras } from '../../store/rendered-cameras.ts';
import { isRemote, useSource } from '../../store/source.ts';
import { NoSensor } from '../OneTopic.tsx';
import { useSensorTopics } from '../sensor-topics.ts';
import { useCameraInView, useRobotCameraList } from './CameraView.tsx';
import { bestColumns, type Camera, captionsOf, firstCameras } from './choose.ts';
import { fillView, showCamera, useCameras } from './store.ts';
import { Tile } from './Tile.tsx';

function Grid({ cameras }: { cameras: Camera[] }): React.JSX.Element {
  const grid = useRef<HTMLDivElement>(null);
  const [enlarged, setEnlarged] = useState<string>();
  const alone = cameras.find(({ name }) => name === enlarged);
  const tiles = alone ? [alone] : cameras;
  const captions = captionsOf(tiles.map(({ name }) => name));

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
      {tiles.map((camera, i) => (
        <Tile key={camera.name} camera={camera} caption={captions[i]}>
          {tiles.length === 1 && (
            <Button
              icon="camera"
              label="Fill the view"
              hint="Show it in place of the 3D view"
              onClick={() => fillView(camera.name)}
            />
          )}
          {cameras.length > 1 && (
            <Button
              icon="enlarge"
              label="Fill the panel"
              pressed={camera === alone}
              onClick={() => setEnlarged(alone ? undefined : camera.name)}
            />
          )}
        </Tile>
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
  const robot = useSensorTopics((state) => state.robot);
  const cameras = useRobotCameraList();
  const inView = useCameraInView();
  const choices = useCameras((state) => state.shown);
  const [choosing, setChoosing] = useState(false);
  const names = cameras.map(({ name }) => name);
  const first = firstCameras(cameras);
  const shown = names.filter((name) => choices.get(name) ?? first.includes(name));
  const tiles = cameras.filter(({ name }) => shown.includes(name) && name !== inView?.name);
  if (names.length === 0)
    return <NoSensor icon="camera" sensor="camera" types="Image or CompressedImage" />;

  return (
    <section className="cameras" aria-label="Cameras">
      {tiles.length > 0 ? (
        <Grid key={robot} cameras={tiles} />
      ) : inView ? (
        <Empty icon="camera" title="The camera fills the view">
          Camera view, beside it, brings the 3D view back.
        </Empty>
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
                onChange={({ target }) => showCamera(name, target.checked)}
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

// A camera in the place of the 3D view, under the sticks. Its tile is fetched when first shown.
import { useMemo } from 'react';
import { isDepth } from '../../../worker/video/names.ts';
import { Button } from '../../controls/Button.tsx';
import { whileShown } from '../../network/while-shown.tsx';
import { isRemote, useSource } from '../../store/source.ts';
import { useView } from '../../store/view.ts';
import { useSensorTopics } from '../sensor-topics.ts';
import { type Camera, camerasOf, firstCameras } from './choose.ts';
import { fillView, useCameras } from './store.ts';

export function useRobotCameraList(): Camera[] {
  const topics = useSensorTopics((state) => state.topics);
  return useMemo(() => camerasOf(topics), [topics]);
}

export function useCameraInView(): Camera | undefined {
  const inView = useCameras((state) => state.inView);
  return useRobotCameraList().find(({ name }) => name === inView);
}

export const CameraView = whileShown(async () => {
  const { Tile } = await import('./Tile.tsx');
  return function FullTile() {
    const camera = useCameraInView();
    const robot = useSensorTopics((state) => state.robot);
    return camera && <Tile key={`${robot} ${camera.name}`} camera={camera} caption={camera.name} />;
  };
});

/** For a remote robot or the Drive layout, and always for the way back. */
export function CameraViewButton(): React.ReactNode {
  const names = firstCameras(useRobotCameraList());
  const first = names.find((name) => !isDepth(name)) ?? names.at(0);
  const isOn = useCameraInView() !== undefined;
  const remote = useSource(isRemote);
  const driving = useView(({ layout }) => layout === 'drive');
  if (!isOn && !((remote || driving) && first)) return null;
  function toggle(): void {
    fillView(isOn ? undefined : first);
    // A tablet has no room for both, and its thumbs are on the sticks.
    if (matchMedia('(pointer: coarse)').matches) useView.setState({ panels: isOn });
  }
  return (
    <Button
      icon="camera"
      label="Camera view"
      hint="Drive by a camera, in place of the 3D view"
      pressed={isOn}
      onClick={toggle}
    />
  );
}

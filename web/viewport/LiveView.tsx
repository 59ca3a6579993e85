import { useEffect, useState } from 'react';
import { LayersInScene } from '../perception/layers/Layers.tsx';
import { offers, usePeer } from '../store/network.ts';
import { useRobot } from '../store/robot.ts';
import { useScene } from '../store/scene.ts';
import { isRemote, isReplay, useSource } from '../store/source.ts';
import { useView } from '../store/view.ts';
import { isJogged } from '../teleop/readiness.ts';
import { useFollowing, useFraming } from './camera.ts';
import { useSceneSource, useViewer } from './context.ts';
import { Plan } from './Plan.tsx';
import { Pointer } from './Pointer.tsx';
import { PushArrow } from './PushArrow.tsx';
import { useRobotCameras } from './robot-cameras.ts';
import { remoteFootprint, remoteSource, SIMULATION } from './sources.ts';
import { TipHandle } from './TipHandle.tsx';
import { ViewerCanvas } from './ViewerCanvas.tsx';

const LABEL = '3D view. Shift and the arrow keys orbit; I, J, K and L pan; plus and minus zoom.';

function Simulation(): React.JSX.Element {
  const viewer = useViewer();
  const selection = useScene((scene) => scene.selection);
  useSceneSource(SIMULATION);
  useRobotCameras(viewer);
  useFraming();
  useFollowing(viewer.stage.poseOf);
  useEffect(() => {
    viewer.stage.highlight(selection);
    viewer.invalidate();
  }, [viewer, selection]);
  return (
    <>
      <PushArrow />
      <Pointer />
    </>
  );
}

function Remote(): null {
  useSceneSource(useState(remoteSource)[0]);
  useFraming();
  useFollowing(remoteFootprint);
  return null;
}

function Scene(): React.JSX.Element {
  const plans = usePeer((peer) => offers(peer, 'publisher', 'plan'));
  const planShown = useView((view) => view.plan);
  const replay = useSource(isReplay);
  const jogged = useRobot(({ modules }) => isJogged(modules));
  return (
    <>
      {useSource(isRemote) ? <Remote /> : <Simulation />}
      {plans && planShown && <Plan />}
      {jogged && !replay && <TipHandle />}
      <LayersInScene />
    </>
  );
}

/** The 3D view of the simulation or of a remote robot. */
export function LiveView(): React.JSX.Element {
  return (
    <ViewerCanvas label={LABEL}>
      <Scene />
    </ViewerCanvas>
  );
}

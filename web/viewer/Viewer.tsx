import type { RenderProps } from '@react-three/fiber';
import { useState } from 'react';
import { LayersInScene } from '../perception/layers/Layers.tsx';
import { offers, usePeer } from '../store/network.ts';
import { useRobot } from '../store/robot.ts';
import { isRemote, useSource } from '../store/source.ts';
import { useView } from '../store/view.ts';
import { isJogged } from '../teleop/readiness.ts';
import { Camera } from './Camera.tsx';
import { Draw, PIXEL_RATIO } from './Draw.tsx';
import { Ground } from './Ground.tsx';
import { Lighting } from './Lighting.tsx';
import { Objects } from './Objects.tsx';
import { Plan } from './Plan.tsx';
import { Pointer } from './Pointer.tsx';
import { PushArrow } from './PushArrow.tsx';
import { remoteFootprint, RemoteRobot } from './RemoteRobot.tsx';
import { SceneCanvas } from './SceneCanvas.tsx';
import { Stage } from './stage.ts';
import { TipHandle } from './TipHandle.tsx';

const LABEL = '3D view. Shift and the arrow keys orbit; I, J, K and L pan.';
export const SETTINGS: RenderProps<HTMLCanvasElement> = {
  frameloop: 'demand',
  shadows: 'percentage',
  dpr: PIXEL_RATIO,
  flat: true,
  camera: { fov: 32, up: [0, 0, 1], position: [1.5, 1.8, 1] },
};

function Simulation(): React.JSX.Element {
  const [stage] = useState(() => new Stage());
  return (
    <>
      <Objects stage={stage} />
      <Camera stage={stage} />
      <Lighting stage={stage} />
      <Ground stage={stage} />
      <PushArrow />
      <Pointer stage={stage} />
    </>
  );
}

function Remote(): React.JSX.Element {
  const [stage] = useState(() => new Stage());
  return (
    <>
      <RemoteRobot stage={stage} />
      <Camera stage={stage} poseOf={remoteFootprint} />
      <Lighting stage={stage} />
      <Ground stage={stage} plain />
    </>
  );
}

function Scene(): React.JSX.Element {
  const plans = usePeer((peer) => offers(peer, 'publisher', 'plan'));
  const planShown = useView((view) => view.plan);
  const jogged = useRobot(({ modules }) => isJogged(modules));
  return (
    <>
      {useSource(isRemote) ? <Remote /> : <Simulation />}
      {plans && planShown && <Plan />}
      {jogged && <TipHandle />}
      <LayersInScene />
      <Draw />
    </>
  );
}

const SCENE = <Scene />;

/** The 3D view, z up. It is redrawn only when something in it changes. */
export function Viewer(): React.JSX.Element {
  return <SceneCanvas label={LABEL} settings={SETTINGS} scene={SCENE} />;
}

import { useThree } from '@react-three/fiber';
import { useEffect, useState } from 'react';
import { OVERLAY } from '../../viewer/layers.ts';
import { Visuals } from '../../viewer/visuals/visuals.ts';
import { drawLayers } from './layers.ts';

export function LayersScene(): React.JSX.Element {
  const invalidate = useThree((state) => state.invalidate);
  const camera = useThree((state) => state.camera);
  const [visuals] = useState(() => new Visuals());
  useEffect(() => camera.layers.enable(OVERLAY), [camera]);
  useEffect(() => visuals.onChange(() => invalidate()), [visuals, invalidate]);
  useEffect(() => drawLayers(visuals), [visuals]);
  return <primitive object={visuals.root} />;
}

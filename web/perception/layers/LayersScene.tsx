import { useEffect } from 'react';
import { useViewer } from '../../viewport/context.ts';
import { drawLayers } from './layers.ts';

export function LayersScene(): null {
  const { visuals } = useViewer();
  useEffect(() => drawLayers(visuals), [visuals]);
  return null;
}

// The layers' places in the viewport. The rest of their code is fetched when they are first used.
import { lazy, Suspense } from 'react';
import { Button } from '../../controls/Button.tsx';
import { isSpatial, useSensorTopics } from '../sensor-topics.ts';
import { toggleLayers, useLayers } from './store.ts';

const Card = lazy(async () => ({ default: (await import('./LayersCard.tsx')).LayersCard }));
const Scene = lazy(async () => ({ default: (await import('./LayersScene.tsx')).LayersScene }));

const useUsed = (): boolean => useLayers(({ settings }) => Object.keys(settings).length > 0);

export function LayersButton(): React.JSX.Element | null {
  const { open, files } = useLayers();
  const offered = useSensorTopics(({ topics }) => topics.some(isSpatial));
  if (!open && !offered && files.length === 0) return null;
  return (
    <Button
      icon="layers"
      label="Layers"
      hint="Draw clouds, scans and height maps"
      pressed={open}
      onClick={toggleLayers}
    />
  );
}

export function LayersControl(): React.JSX.Element {
  const open = useLayers((layers) => layers.open);
  return <Suspense>{(useUsed() || open) && <Card />}</Suspense>;
}

export function LayersInScene(): React.JSX.Element {
  return <Suspense>{useUsed() && <Scene />}</Suspense>;
}

import { useEffect, useState } from 'react';
import type { DescribedRobot } from '../../worker/studio/described-robot.ts';
import { useTopic } from '../store/network.ts';
import { fields } from '../store/readings.ts';
import { importer } from '../store/workers.ts';

/** The robot as its `robot_description` has it, without meshes. */
export function useDescription(): DescribedRobot | undefined {
  const [urdf, setUrdf] = useState<unknown>();
  const [described, setDescribed] = useState<DescribedRobot>();
  useTopic('robot_description', (message) => setUrdf(fields(message).data));
  useEffect(() => {
    if (typeof urdf !== 'string') return undefined;
    let current = true;
    void importer.describe(urdf).then((looks) => {
      if (current) setDescribed('problem' in looks ? undefined : looks);
    });
    return () => void (current = false);
  }, [urdf]);
  return described;
}

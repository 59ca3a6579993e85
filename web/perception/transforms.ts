// The robot's transforms, which are subscribed to only while something is placed by them.
import {
  type Located,
  type OdometryMessage,
  RobotFrames,
} from '../../worker/perception/robot-frames.ts';
import type { TransformMessage } from '../../worker/perception/transform-tree.ts';
import { fixed } from '../controls/format.ts';
import { sentence } from '../controls/format.ts';
import { offers, usePeer, watchTopic } from '../store/network.ts';
import { useRemoteRobot } from '../store/remote-robot.ts';
import { useSensorTopics } from './sensor-topics.ts';

/** Transforms further than this from a reading's time, in seconds, are reported. */
const MOST_GAP = 1;
/** How long a reading waits for transforms that are offered but have not been heard yet. */
const SETTLING_MS = 2000;

type Transforms = { transforms: TransformMessage[] };

interface HeldFrames {
  frames: RobotFrames;
  /** Until then, a reading would be misplaced, or its transform wrongly called missing. */
  isSettled: () => boolean;
  release: () => void;
}

let shared: { robot: number; users: number; held: HeldFrames } | undefined;

function listen(): HeldFrames {
  const frames = new RobotFrames();
  const settledMs = performance.now() + SETTLING_MS;
  const unheard = new Set<string>();
  function watch<T>(topic: string, hear: (message: T) => void): () => void {
    if (offers(usePeer.getState(), 'publisher', topic)) unheard.add(topic);
    return watchTopic<T>(topic, (message) => {
      unheard.delete(topic);
      hear(message);
    });
  }
  function nameRoot(): void {
    frames.rootLink = useRemoteRobot.getState().looks?.tree.bodies[0].name;
  }
  nameRoot();
  const stops = [
    useRemoteRobot.subscribe(nameRoot),
    watch<Transforms>('tf', (message) => frames.hearTransforms(message, false)),
    watch<Transforms>('tf_static', (message) => frames.hearTransforms(message, true)),
    watch<OdometryMessage>('odom', (message) => frames.hearOdometry(message)),
  ];
  return {
    frames,
    isSettled: () => unheard.size === 0 || performance.now() > settledMs,
    release: () => stops.forEach((stop) => stop()),
  };
}

/** The present robot's, until `release`. */
export function holdFrames(): HeldFrames {
  const { robot } = useSensorTopics.getState();
  if (shared?.robot !== robot || shared.users === 0) shared = { robot, users: 0, held: listen() };
  const mine = shared;
  mine.users++;
  return {
    ...mine.held,
    release() {
      if (--mine.users === 0) mine.held.release();
    },
  };
}

export function placementFault(located: Located | undefined): string | undefined {
  if (!located) return undefined;
  if ('missing' in located) return sentence(located.missing);
  if (located.gap <= MOST_GAP) return undefined;
  return `Placed by a transform that is ${fixed(located.gap, 0)} s from its own time.`;
}

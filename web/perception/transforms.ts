// The robot's transforms, which are subscribed to only while something is placed by them.
import {
  type Located,
  type OdometryMessage,
  RobotFrames,
} from '../../worker/perception/robot-frames.ts';
import type { TransformMessage } from '../../worker/perception/transform-tree.ts';
import { fixed } from '../controls/format.ts';
import { watchTopic } from '../store/network.ts';
import { useRemoteRobot } from '../store/remote-robot.ts';
import { sentence } from './reception.ts';
import { useSensorTopics } from './sensor-topics.ts';

/** Transforms further than this from a reading's time, in seconds, are reported. */
const MOST_GAP = 1;

type Transforms = { transforms: TransformMessage[] };

let shared:
  { robot: number; frames: RobotFrames; users: number; stops: (() => void)[] } | undefined;

function listen(robot: number): NonNullable<typeof shared> {
  const frames = new RobotFrames();
  const name = (): void =>
    void (frames.rootLink = useRemoteRobot.getState().looks?.tree.bodies[0].name);
  name();
  const stops = [
    useRemoteRobot.subscribe(name),
    watchTopic<Transforms>('tf', (message) => frames.hearTransforms(message, false)),
    watchTopic<Transforms>('tf_static', (message) => frames.hearTransforms(message, true)),
    watchTopic<OdometryMessage>('odom', (message) => frames.hearOdometry(message)),
  ];
  return { robot, frames, users: 0, stops };
}

/** The present robot's, until `release`. */
export function holdFrames(): { frames: RobotFrames; release: () => void } {
  const { robot } = useSensorTopics.getState();
  const held = (shared = shared?.robot === robot && shared.users > 0 ? shared : listen(robot));
  held.users++;
  return {
    frames: held.frames,
    release() {
      if (--held.users === 0) held.stops.forEach((stop) => stop());
    },
  };
}

export function placementFault(located: Located | undefined): string | undefined {
  if (!located) return undefined;
  if ('missing' in located) return sentence(located.missing);
  if (located.gap <= MOST_GAP) return undefined;
  return `Placed by a transform that is ${fixed(located.gap, 0)} s from its own time.`;
}

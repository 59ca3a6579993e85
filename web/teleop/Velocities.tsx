import { useEffect, useRef, useState } from 'react';
import { add, scale, subtract, type Vec3 } from '../../worker/math/spatial.ts';
import { reading, write } from '../controls/format.ts';
import { Feed } from '../store/feed.ts';
import { useTopic } from '../store/network.ts';
import { fields, finite, readCommand } from '../store/readings.ts';

const AXES = [
  ['Forward', 'm/s'],
  ['Left', 'm/s'],
  ['Yaw', 'rad/s'],
];
/** A base sways with each step, so its velocity is averaged over about this long. */
const AVERAGE_MS = 300;

function readTwist(odometry: unknown): Vec3 {
  const { linear, angular } = fields(fields(fields(odometry).twist).twist);
  return [finite(fields(linear).x), finite(fields(linear).y), finite(fields(angular).z)];
}

function Row({ name, feed }: { name: string; feed: Feed<Vec3> }): React.JSX.Element {
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const cells = row.current!.querySelectorAll('output');
    return feed.watch((now) => cells.forEach((cell, i) => write(cell, reading(now?.[i], 2))));
  }, [feed]);
  return (
    <div ref={row}>
      <span>{name}</span>
      {AXES.map(([axis]) => (
        <output key={axis} aria-label={`${name} ${axis.toLowerCase()}`} aria-live="off" />
      ))}
    </div>
  );
}

/** What the robot has arbitrated, over what its odometry says. */
export function Velocities(): React.JSX.Element {
  const [[commanded, achieved]] = useState(() => [new Feed<Vec3>(), new Feed<Vec3>()]);
  const average = useRef<{ twist: Vec3; atMs: number }>(undefined);
  useTopic('command', (message) => commanded.set(readCommand(message)));
  useTopic('odom', (message) => {
    const [now, atMs] = [readTwist(message), performance.now()];
    const last = average.current ?? { twist: now, atMs };
    const weight = 1 - Math.exp((last.atMs - atMs) / AVERAGE_MS);
    const twist = add(last.twist, scale(subtract(now, last.twist), weight));
    average.current = twist.every(Number.isFinite) ? { twist, atMs } : undefined;
    achieved.set(twist);
  });
  return (
    <div className="velocities">
      <div>
        <span />
        {AXES.map(([axis, unit]) => (
          <span key={axis}>
            {axis} {unit}
          </span>
        ))}
      </div>
      <Row name="Commanded" feed={commanded} />
      <Row name="Achieved" feed={achieved} />
    </div>
  );
}

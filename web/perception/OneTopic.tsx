import { useState } from 'react';
import { Empty } from '../controls/Empty.tsx';
import type { IconName } from '../controls/Icon.tsx';
import { Select } from '../controls/Select.tsx';
import { NoRobot } from '../network/NoRobot.tsx';
import { usePeer } from '../store/network.ts';
import { type SensorKind, type SensorTopic, useSensorTopics } from './sensor-topics.ts';

interface NoSensorProps {
  icon: IconName;
  /** As in "camera". */
  sensor: string;
  types: string;
}

export function NoSensor({ icon, sensor, types }: NoSensorProps): React.JSX.Element {
  const open = usePeer((peer) => peer.open);
  if (!open) return <NoRobot />;
  return (
    <Empty icon={icon} title={`No ${sensor}`}>
      {`Mount one on a link in Simulate, or have the robot publish ${types}.`}
    </Empty>
  );
}

interface OneTopicProps extends NoSensorProps {
  label: string;
  kinds: SensorKind[];
  View: React.FC<{ topic: SensorTopic }>;
}

/** A panel for one topic of some kinds, with a choice if the robot has several. */
export function OneTopic({ label, kinds, View, ...absent }: OneTopicProps): React.JSX.Element {
  const { robot, topics: all } = useSensorTopics();
  const [wanted, setWanted] = useState<string>();
  const topics = all.filter(({ kind }) => kinds.includes(kind));
  // A depth camera's cloud is a lidar's poor substitute.
  const likely = topics.find(({ name }) => !/depth|camera/i.test(name)) ?? topics.at(0);
  const topic = topics.find(({ name }) => name === wanted) ?? likely;
  if (!topic) return <NoSensor {...absent} />;
  return (
    <section className="panel" aria-label={label}>
      {topics.length > 1 && (
        <header className="bar sensor-bar">
          <Select
            label={`${label} topic`}
            caption="Topic"
            value={topic.name}
            options={topics.map(({ name }) => [name, name])}
            onChange={setWanted}
          />
        </header>
      )}
      <View key={`${robot} ${topic.name}`} topic={topic} />
    </section>
  );
}

import { create } from 'zustand';
import { isVideoType } from '../../worker/video/names.ts';
import { byName } from '../network/search.ts';
import { usePeer } from '../store/network.ts';

export type SensorKind = 'image' | 'video' | 'cloud' | 'scan' | 'gridMap' | 'heightmap' | 'imu';

export interface SensorTopic {
  name: string;
  kind: SensorKind;
}

const KINDS = new Map<string, SensorKind>([
  ['sensor_msgs/msg/Image', 'image'],
  ['sensor_msgs/msg/CompressedImage', 'image'],
  ['sensor_msgs/msg/PointCloud2', 'cloud'],
  ['sensor_msgs/msg/LaserScan', 'scan'],
  ['grid_map_msgs/msg/GridMap', 'gridMap'],
  ['raisin_interfaces/msg/Heightmap', 'heightmap'],
  ['sensor_msgs/msg/Imu', 'imu'],
]);

const kindOf = (type: string): SensorKind | undefined =>
  isVideoType(type) ? 'video' : KINDS.get(type);

interface SensorTopics {
  /** Changes when another robot takes this one's place. */
  robot: number;
  /** By name. They stay while the link is down, so that their last readings can be seen to age. */
  topics: SensorTopic[];
}

export const useSensorTopics = create<SensorTopics>(() => ({ robot: 0, topics: [] }));

usePeer.subscribe(({ connection, open, endpoints }, before) => {
  const replaced = connection !== before.connection;
  if (!open && !replaced) return;
  const topics = endpoints
    .filter(({ kind, type }) => kind === 'publisher' && kindOf(type))
    .map(({ name, type }) => ({ name, kind: kindOf(type)! }))
    .sort((a, b) => byName(a.name, b.name));
  const { robot, topics: known } = useSensorTopics.getState();
  if (replaced || JSON.stringify(topics) !== JSON.stringify(known))
    useSensorTopics.setState({ robot: robot + Number(replaced), topics });
});

export const isSpatial = ({ kind }: SensorTopic): boolean =>
  !['image', 'video', 'imu'].includes(kind);

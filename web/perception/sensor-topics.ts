import { create } from 'zustand';
import type { Endpoint } from '../../worker/network/directory.ts';
import { isVideoType, VIDEO_NODE } from '../../worker/video/names.ts';
import { byName } from '../network/search.ts';
import { usePeer } from '../store/network.ts';

export type SensorKind =
  'image' | 'video' | 'companion' | 'cloud' | 'scan' | 'gridMap' | 'heightmap' | 'imu';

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

function kindOf({ type, node }: Endpoint): SensorKind | undefined {
  if (!isVideoType(type)) return KINDS.get(type);
  return node === VIDEO_NODE ? 'companion' : 'video';
}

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
    .filter((endpoint) => endpoint.kind === 'publisher' && kindOf(endpoint))
    .map((endpoint) => ({ name: endpoint.name, kind: kindOf(endpoint)! }))
    .sort((a, b) => byName(a.name, b.name));
  const { robot, topics: known } = useSensorTopics.getState();
  if (replaced || JSON.stringify(topics) !== JSON.stringify(known))
    useSensorTopics.setState({ robot: robot + Number(replaced), topics });
});

export const isSpatial = ({ kind }: SensorTopic): boolean =>
  !['image', 'video', 'companion', 'imu'].includes(kind);

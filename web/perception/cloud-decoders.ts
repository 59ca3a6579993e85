import type { Cloud } from '../../worker/perception/cloud.ts';
import { decodeGridMap, decodeHeightmap } from '../../worker/perception/height-map.ts';
import { decodeLaserScan } from '../../worker/perception/laser-scan.ts';
import { decodePointCloud } from '../../worker/perception/point-cloud.ts';
import type { SensorKind } from './sensor-topics.ts';

const DECODERS: Partial<Record<SensorKind, (message: never) => Cloud>> = {
  cloud: decodePointCloud,
  scan: decodeLaserScan,
  gridMap: decodeGridMap,
  heightmap: decodeHeightmap,
};

export function decodeCloud(kind: SensorKind, message: unknown): Cloud {
  return DECODERS[kind]!(message as never);
}

// sensor_msgs/msg/PointCloud2.
import { quote } from '../formats/problem.ts';
import type { Cloud } from './cloud.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { BadMessage, checkCounts, checkLength, checkLimit, viewOf } from './message.ts';
import { describeSize, type Size } from './picture.ts';
import { chooseFields, type NumberType, readPoints, sizeOf } from './point-fields.ts';

export interface PointCloudMessage extends Size {
  fields: { name: string; offset: number; datatype: number }[];
  is_bigendian: boolean;
  point_step: number;
  row_step: number;
  data: Uint8Array;
}

/** PointField's constants, from 1. The last is a boolean. */
const DATATYPES: NumberType[] = ['I1', 'U1', 'I2', 'U2', 'I4', 'U4', 'F4', 'F8', 'I8', 'U8', 'U1'];

export function decodePointCloud(cloud: PointCloudMessage): Cloud {
  const { width, height, point_step: stride, row_step, data } = cloud;
  checkCounts({ width, height, point_step: stride, row_step });
  checkLimit(width * height, PERCEPTION_LIMITS.cloudPoints, 'points');
  const points = `${describeSize(cloud)} points of ${stride} bytes`;
  // With one row the step says nothing, and many publishers leave it unset or out of date.
  const unpadded = width * stride;
  const ignored = row_step === 0 || (height === 1 && data.length === unpadded);
  const rowStep = ignored || width === 0 ? unpadded : row_step;
  if (rowStep < unpadded)
    throw new BadMessage(`${points} need ${unpadded} bytes a row, but its row_step is ${rowStep}`);
  checkLength(data.length, rowStep * height, points);
  if (width * height === 0) return { positions: new Float32Array() };

  const drawn = Object.values(chooseFields(cloud.fields)).filter((field) => field !== undefined);
  const fields = drawn.map(({ name, offset, datatype }) => {
    const type = DATATYPES[datatype - 1];
    if (!type)
      throw new BadMessage(`its field ${quote(name)} has the unknown datatype ${datatype}`);
    checkCounts({ offset });
    if (offset + sizeOf(type) > stride)
      throw new BadMessage(`its field ${quote(name)} ends beyond the ${stride} bytes of a point`);
    return { name, type, offset, stride };
  });
  const little = !cloud.is_bigendian;
  return readPoints({ view: viewOf(data), little, width, height, rowStep }, fields);
}

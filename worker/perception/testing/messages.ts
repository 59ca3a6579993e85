import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { MessageRegistry } from '../../messages/registry.ts';
import { BadMessage } from '../message.ts';

export function addHeightMapTypes(registry: MessageRegistry): void {
  registry.add(
    'grid_map_msgs/msg/GridMapInfo',
    'float64 resolution\nfloat64 length_x\nfloat64 length_y\ngeometry_msgs/Pose pose',
  );
  registry.add(
    'grid_map_msgs/msg/GridMap',
    `std_msgs/Header header\nGridMapInfo info\nstring[] layers\nstring[] basic_layers
   std_msgs/Float32MultiArray[] data\nuint16 outer_start_index\nuint16 inner_start_index`,
  );
  registry.add(
    'raisin_interfaces/msg/Heightmap',
    `int32 sample_x\nint32 sample_y\nfloat64 size_x\nfloat64 size_y\nfloat64 center_x
   float64 center_y\nfloat64[] height_vec\nuint8[] color`,
  );
}

const builtIn = new MessageRegistry();
addHeightMapTypes(builtIn);

/** Messages of one type as they arrive: written by Foxglove's codec, and read in place by ours. */
export function receiverOf<T>(type: string): (message: object) => T {
  const codec = builtIn.codec(type);
  const writer = new MessageWriter(parse(codec.schema, { ros2: true }));
  return (message) => codec.decode(writer.writeMessage(message), { share: true }) as T;
}

/** Its result, or nothing if it refuses the message. Any other error is thrown on. */
export function unlessRefused<T>(decode: () => T): T | undefined {
  try {
    return decode();
  } catch (error) {
    if (error instanceof BadMessage) return undefined;
    throw error;
  }
}

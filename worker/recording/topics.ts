// A recording's channels as topics that can be played.
import type { McapTypes } from '@mcap/core';
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { firstDifference } from '../messages/schema.ts';
import { toError } from '../network/errors.ts';
import { isName } from '../network/names.ts';
import { schemaFromIdl } from '../ros/idl.ts';
import { codecFromText, qualified, standardCodec } from '../ros/layouts.ts';
import type { Catalog } from './catalog.ts';
import { isLatchedByQos } from './qos.ts';

export interface PlayedTopic {
  name: string;
  codec: Codec;
  latched: boolean;
  /** Some recorders give each publisher one of its own. */
  channels: number[];
  messages: number;
}

/** For a recorder that wrote no QoS. */
const LATCHED_BY_CUSTOM = /(^|\/)(tf_static|robot_description|map)$/;

function readCodec({ messageEncoding }: McapTypes.Channel, schema?: McapTypes.Schema): Codec {
  if (messageEncoding !== 'cdr')
    throw new Error(`its encoding is ${quote(messageEncoding)}, and not ROS 2’s CDR`);
  if (!schema) throw new Error('it has no schema');
  const type = qualified(schema.name.replaceAll('::', '/'), 'msg');
  const text = new TextDecoder().decode(schema.data);
  if (schema.encoding === 'ros2msg') return codecFromText(type, text);
  if (schema.encoding === 'ros2idl') return codecFromText(type, schemaFromIdl(type, text));
  // rosbag2 writes "unknown", or nothing, where it could not find the definition.
  const codec = standardCodec(type);
  if (codec) return codec;
  throw new Error(`the schema of ${quote(type)} is neither ros2msg nor ros2idl`);
}

/** Those that have messages, by name. A channel that cannot be played becomes a problem. */
export function topicsOf(catalog: Catalog): Map<string, PlayedTopic> {
  const topics = new Map<string, PlayedTopic>();
  const codecs = new Map<string, Codec>();
  function add(channel: McapTypes.Channel, messages: number): void {
    const name = channel.topic.replace(/^\/+/, '');
    if (!isName(name)) throw new Error('that is no topic’s name');
    const key = `${channel.schemaId} ${channel.messageEncoding}`;
    const codec = codecs.get(key) ?? readCodec(channel, catalog.schemas.get(channel.schemaId));
    codecs.set(key, codec);
    const latched = isLatchedByQos(channel.metadata) || LATCHED_BY_CUSTOM.test(name);
    const topic = topics.get(name) ?? { name, codec, latched, channels: [], messages: 0 };
    if (topic.codec.type !== codec.type || firstDifference(topic.codec, codec))
      throw new Error(`it has two layouts, and only its first as ${topic.codec.type} is`);
    topic.channels.push(channel.id);
    topic.messages += messages;
    topics.set(name, topic);
  }

  for (const [id, messages] of [...catalog.counts].sort(([a], [b]) => a - b)) {
    const channel = catalog.channels.get(id);
    try {
      if (messages === 0) continue;
      if (!channel) throw new Error('the file does not define it');
      add(channel, messages);
    } catch (error) {
      const cause = toError(error).message;
      const subject = channel ? quote(channel.topic) : `channel ${id}`;
      catalog.warn(
        `${subject} is not played: ${cause.replace(/\.$/, '')}`,
        'The other topics are.',
      );
    }
  }
  return topics;
}

/** The names by which the studio draws a robot, and what a ROS 2 robot may have in their place. */
const USUAL: Record<string, [type: string, name: RegExp]> = {
  robot_description: ['std_msgs/msg/String', /\/robot_description$/],
  joint_states: ['sensor_msgs/msg/JointState', /\/joint_states$/],
  odom: ['nav_msgs/msg/Odometry', /./],
  tf: ['tf2_msgs/msg/TFMessage', /\/tf$/],
  tf_static: ['tf2_msgs/msg/TFMessage', /\/tf_static$/],
};

/** Where one of the usual names is lacking, the likely topic with the shortest name has that too. */
export function withUsualNames(topics: ReadonlyMap<string, PlayedTopic>): PlayedTopic[] {
  const all = [...topics.values()];
  const byLength = all.toSorted((a, b) => a.name.length - b.name.length);
  for (const [name, [type, pattern]] of Object.entries(USUAL)) {
    const likely = byLength.find((one) => one.codec.type === type && pattern.test(one.name));
    if (likely && !topics.has(name)) all.push({ ...likely, name });
  }
  return all;
}

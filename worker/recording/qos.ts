// How rosbag2 marks a latched topic: a channel's metadata lists its publishers' QoS, as YAML.

const KEY = 'offered_qos_profiles';
/** RMW_DURATION_INFINITE. */
const FOREVER = '\n    sec: 9223372036\n    nsec: 854775807';

/** With rmw's numbers, as Humble has them: keep last, reliable, and transient local or volatile. */
export function qosMetadata(latched: boolean, depth: number): Map<string, string> {
  const fields = [
    'history: 1',
    `depth: ${latched ? 1 : depth}`,
    'reliability: 1',
    `durability: ${latched ? 1 : 2}`,
    `deadline:${FOREVER}`,
    `lifespan:${FOREVER}`,
    'liveliness: 1',
    `liveliness_lease_duration:${FOREVER}`,
    'avoid_ros_namespace_conventions: false',
  ];
  return new Map([[KEY, `- ${fields.join('\n  ')}`]]);
}

/** Jazzy writes names where Humble writes numbers. */
export function isLatchedByQos(metadata: ReadonlyMap<string, string>): boolean {
  return /\bdurability: *["']?(?:1|transient_local)\b/.test(metadata.get(KEY) ?? '');
}

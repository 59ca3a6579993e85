// What the robot publishes, and every watcher subscribes to.

export const FEEDS = {
  joints: { name: 'joint_states', type: 'sensor_msgs/msg/JointState', hz: 50 },
  camera: { name: 'camera/image_raw/compressed', type: 'sensor_msgs/msg/CompressedImage', hz: 15 },
  cloud: { name: 'points', type: 'sensor_msgs/msg/PointCloud2', hz: 10 },
};

/** About a JPEG of 640 by 480. */
export const IMAGE_BYTES = 30_000;
/** Of 16 bytes each: by default a cloud that has been thinned for a radio link. */
export const POINTS = Number(process.env.SULTANA_POINTS ?? 2500);

/** Of the watchers that read. One more does not. */
export const READERS = { raft: 10, foxglove: 9 };

/** Messages that each kind of reader has had, by feed. */
export type Counts = Record<keyof typeof READERS, Record<string, number>>;

// The robot's process: Foxglove's own server, with a quadruped's joints, a camera and a lidar.
import { randomBytes } from 'node:crypto';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { FEEDS, IMAGE_BYTES, POINTS } from './feeds.ts';

const joints = Array.from({ length: 12 }, (_, i) => i);
const axes = ['x', 'y', 'z', 'intensity'];
const MESSAGES = {
  joints: {
    name: joints.map((i) => `joint_${i}`),
    position: joints,
    velocity: joints,
    effort: joints,
  },
  camera: { format: 'jpeg', data: randomBytes(IMAGE_BYTES) },
  cloud: {
    height: 1,
    width: POINTS,
    fields: axes.map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 })),
    point_step: 16,
    row_step: 16 * POINTS,
    data: randomBytes(16 * POINTS),
  },
};

const robot = await FoxgloveRobot.start({ bare: true });
for (const key of ['joints', 'camera', 'cloud'] as const) {
  const { name, type, hz } = FEEDS[key];
  robot.addTopic(`/${name}`, type, { hz, make: () => MESSAGES[key] });
}
robot.addTopic('/cmd_vel', 'geometry_msgs/msg/Twist');
robot.addService('/echo', 'std_srvs/srv/Empty', { request: '', response: '', handle: () => ({}) });

process.on('disconnect', () => process.exit());
process.send!(robot.url);

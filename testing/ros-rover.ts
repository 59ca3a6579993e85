// What the test servers offer unless told otherwise: a rover with two wheels, a camera and a lidar.
import type { RosRobot } from './ros-robot.ts';

export const ROVER_MESH_URI = 'package://rover_description/meshes/base.stl';

const wheel = (name: string, y: number): string => `
  <link name="${name}">
    <visual>
      <origin rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.1" length="0.04"/></geometry>
    </visual>
  </link>
  <joint name="${name}_joint" type="continuous">
    <parent link="base_link"/><child link="${name}"/>
    <origin xyz="0 ${y} 0"/><axis xyz="0 1 0"/>
  </joint>`;

export const ROVER_URDF = `<?xml version="1.0"?>
<robot name="rover">
  <link name="base_link">
    <visual><geometry><mesh filename="${ROVER_MESH_URI}"/></geometry></visual>
  </link>${wheel('left_wheel', 0.2)}${wheel('right_wheel', -0.2)}
</robot>
`;

/** A tetrahedron that points forward. */
function mesh(): Uint8Array {
  const corners = ['0.3 0 0', '-0.2 0.17 0', '-0.2 -0.17 0', '-0.1 0 0.2'];
  const facets = ['021', '013', '123', '203'].map((facet) => {
    const vertices = Array.from(facet, (corner) => `vertex ${corners[Number(corner)]}\n`).join('');
    return `facet normal 0 0 0\nouter loop\n${vertices}endloop\nendfacet\n`;
  });
  return new TextEncoder().encode(`solid base\n${facets.join('')}endsolid base\n`);
}

function header(frame: string): object {
  const nowMs = Date.now();
  return {
    stamp: { sec: Math.floor(nowMs / 1000), nanosec: (nowMs % 1000) * 1e6 },
    frame_id: frame,
  };
}

const UPRIGHT = { x: 0, y: 0, z: 0, w: 1 };
const PLACE = { x: 1, y: 2, z: 0.1 };

function transform(parent: string, child: string, translation: object): object {
  return {
    header: header(parent),
    child_frame_id: child,
    transform: { translation, rotation: UPRIGHT },
  };
}

/** 64 by 48, red on the left and blue on the right, with a green that changes. */
function image(count: number): object {
  const [width, height] = [64, 48];
  const data = new Uint8Array(width * height * 3);
  for (let pixel = 0; pixel < width * height; pixel++) {
    data[3 * pixel + (pixel % width < width / 2 ? 0 : 2)] = 255;
    data[3 * pixel + 1] = count % 32;
  }
  return { header: header('camera'), width, height, encoding: 'rgb8', step: width * 3, data };
}

/** 360 points on a circle of 2 m. */
function cloud(): object {
  const width = 360;
  const points = new Float32Array(width * 3);
  for (let index = 0; index < width; index++) {
    const angle = (2 * Math.PI * index) / width;
    points.set([2 * Math.cos(angle), 2 * Math.sin(angle), 0], 3 * index);
  }
  return {
    header: header('lidar'),
    height: 1,
    width,
    fields: ['x', 'y', 'z'].map((name, index) => ({
      name,
      offset: 4 * index,
      datatype: 7,
      count: 1,
    })),
    point_step: 12,
    row_step: 12 * width,
    data: new Uint8Array(points.buffer),
    is_dense: true,
  };
}

export function addRover(robot: RosRobot, stamped = false): void {
  robot.addTopic('/joint_states', 'sensor_msgs/msg/JointState', {
    hz: 20,
    make: (count) => ({
      header: header(''),
      name: ['left_wheel_joint', 'right_wheel_joint'],
      position: [0.05 * count, -0.05 * count],
      velocity: [1, -1],
      effort: [0.25, 0.5],
    }),
  });
  robot.addTopic('/odom', 'nav_msgs/msg/Odometry', {
    hz: 20,
    make: () => {
      const [x, y, z] = robot.commands.at(-1)?.velocity ?? [0, 0, 0];
      return {
        header: header('odom'),
        child_frame_id: 'base_link',
        pose: { pose: { position: PLACE, orientation: UPRIGHT } },
        twist: { twist: { linear: { x, y, z: 0 }, angular: { x: 0, y: 0, z } } },
      };
    },
  });
  robot.addTopic('/battery_state', 'sensor_msgs/msg/BatteryState', {
    make: () => ({
      header: header(''),
      voltage: 24.5,
      current: -1.5,
      charge: NaN,
      percentage: 0.75,
      present: true,
    }),
  });
  robot.addTopic('/camera/image_raw', 'sensor_msgs/msg/Image', { make: image });
  robot.addTopic('/points', 'sensor_msgs/msg/PointCloud2', { make: cloud });
  robot.addTopic('/tf', 'tf2_msgs/msg/TFMessage', {
    make: () => ({ transforms: [transform('odom', 'base_link', PLACE)] }),
  });
  robot.addTopic('/tf_static', 'tf2_msgs/msg/TFMessage', { latched: true });
  robot.publish('/tf_static', {
    transforms: [
      transform('base_link', 'camera', { x: 0.2, y: 0, z: 0.1 }),
      transform('base_link', 'lidar', { x: 0, y: 0, z: 0.3 }),
    ],
  });
  robot.addTopic('/robot_description', 'std_msgs/msg/String', { latched: true });
  robot.publish('/robot_description', { data: ROVER_URDF });
  robot.assets.set(ROVER_MESH_URI, mesh());
  robot.addTopic('/cmd_vel', `geometry_msgs/msg/Twist${stamped ? 'Stamped' : ''}`);

  const response = 'bool success\nstring message';
  robot.addService('/reset_odometry', 'std_srvs/srv/Trigger', {
    request: '',
    response,
    handle: () => ({ success: true, message: 'Odometry is reset.' }),
  });
  robot.addService('/set_lights', 'std_srvs/srv/SetBool', {
    request: 'bool data',
    response,
    handle: ({ data }) => ({ success: true, message: `The lights are ${data ? 'on' : 'off'}.` }),
  });

  robot.parameters
    .set('/rover.max_speed', { value: 1, isReal: true })
    .set('/rover.retries', { value: 3 })
    .set('/rover.use_lidar', { value: true })
    .set('/rover.pid.gains', { value: [2, 0.5, 0], isReal: true })
    .set('/rover.serial_number', { value: 'R-17', readOnly: true })
    .set('/camera/driver.frame_id', { value: 'camera' });
}

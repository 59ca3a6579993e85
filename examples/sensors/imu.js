// An IMU reads nothing while it falls, and gravity once it has landed.
import { World } from 'sultana';

const world = await World.create();
world.addGround();
const probe = world.addArticulatedSystem(`
  <robot name="probe">
    <link name="body">
      <inertial>
        <mass value="1"/>
        <inertia ixx="0.01" iyy="0.01" izz="0.01" ixy="0" ixz="0" iyz="0"/>
      </inertial>
      <collision><geometry><box size="0.2 0.2 0.2"/></geometry></collision>
    </link>
  </robot>`);
probe.setGeneralizedCoordinate([0, 0, 1, 1, 0, 0, 0]);
const imu = probe.addSensor('body', { type: 'imu', updateRate: 200 });

/** @param {number} time */
function upwardAt(time) {
  while (world.getWorldTime() < time) world.integrate();
  return Math.abs(imu.getLinearAcceleration()[2]).toFixed(2);
}

console.log(`falling: ${upwardAt(0.2)} m/s²`); // falling: 0.00 m/s²
console.log(`at rest: ${upwardAt(2)} m/s²`); // at rest: 9.81 m/s²

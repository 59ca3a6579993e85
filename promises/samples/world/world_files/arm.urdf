<?xml version="1.0" encoding="UTF-8"?>
<robot name="arm" sultana_format="1">
  <link name="world"/>
  <link name="boom">
    <inertial>
      <origin xyz="0.2 0 0"/>
      <mass value="1"/>
      <inertia ixx="0.1" ixy="0" ixz="0" iyy="0.1" iyz="0" izz="0.1"/>
    </inertial>
  </link>
  <joint name="slew" type="revolute">
    <origin xyz="-3 0 1" rpy="0 0 0"/>
    <parent link="world"/>
    <child link="boom"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2" upper="2" effort="50"/>
  </joint>
  <sultana>
    <sensor name="imu" link="boom" type="imu" update_rate="200">
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <limit acc_limit="inf" ang_vel_limit="inf"/>
    </sensor>
  </sultana>
</robot>

<?xml version="1.0"?>
<!-- A ballbot, as two slides that carry the ball and three hinges at its centre that carry the body.
     Its masses and radii are those of the ballbot in OCS2, so that a policy for one suits the other. -->
<robot name="Meerkat">
  <material name="graphite"><color rgba="0.17 0.18 0.21 1"/></material>
  <link name="world"/>
  <joint name="ball_x" type="prismatic">
    <parent link="world"/>
    <child link="carriage"/>
    <origin xyz="0 0 0.125"/>
    <axis xyz="1 0 0"/>
    <limit lower="-10000" upper="10000" effort="600" velocity="10"/>
  </joint>
  <link name="carriage">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.001"/>
      <inertia ixx="0.0001" iyy="0.0001" izz="0.0001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="ball_y" type="prismatic">
    <parent link="carriage"/>
    <child link="ball"/>
    <axis xyz="0 1 0"/>
    <limit lower="-10000" upper="10000" effort="600" velocity="10"/>
  </joint>
  <link name="ball">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="2.65"/>
      <inertia ixx="0.0166" iyy="0.0166" izz="0.0166" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.125"/></geometry>
      <material name="graphite"/>
    </visual>
    <visual>
      <geometry><mesh filename="meshes/meerkat_ball.glb"/></geometry>
    </visual>
    <!-- Clear of the floor and the wheels, which would rub on a ball that only slides. -->
    <collision>
      <geometry><sphere radius="0.12"/></geometry>
    </collision>
  </link>
  <joint name="yaw" type="continuous">
    <parent link="ball"/>
    <child link="yaw_frame"/>
    <axis xyz="0 0 1"/>
    <limit effort="80" velocity="20"/>
  </joint>
  <link name="yaw_frame">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.001"/>
      <inertia ixx="0.0001" iyy="0.0001" izz="0.0001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="pitch" type="continuous">
    <parent link="yaw_frame"/>
    <child link="pitch_frame"/>
    <axis xyz="0 1 0"/>
    <limit effort="80" velocity="20"/>
  </joint>
  <link name="pitch_frame">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.001"/>
      <inertia ixx="0.0001" iyy="0.0001" izz="0.0001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="roll" type="continuous">
    <parent link="pitch_frame"/>
    <child link="body"/>
    <axis xyz="1 0 0"/>
    <limit effort="80" velocity="20"/>
  </joint>
  <link name="body">
    <inertial>
      <origin xyz="0.003 0.0033 0.1956"/>
      <mass value="18.66"/>
      <inertia ixx="1.8" iyy="1.8037" izz="0.166703" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/meerkat_body.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0 0.34"/>
      <geometry><capsule radius="0.13" length="0.12"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.61"/>
      <geometry><capsule radius="0.09" length="0.2"/></geometry>
    </collision>
  </link>
  <joint name="front_mount" type="fixed">
    <parent link="body"/>
    <child link="front_wheel"/>
    <origin xyz="0.1336 0 0.1336" rpy="0 -0.7854 0"/>
  </joint>
  <link name="front_wheel">
    <visual>
      <geometry><mesh filename="meshes/meerkat_wheel.glb"/></geometry>
    </visual>
    <collision>
      <geometry><cylinder radius="0.064" length="0.044"/></geometry>
    </collision>
  </link>
  <joint name="left_mount" type="fixed">
    <parent link="body"/>
    <child link="left_wheel"/>
    <origin xyz="-0.0668 0.1157 0.1336" rpy="0 -0.7854 2.0944"/>
  </joint>
  <link name="left_wheel">
    <visual>
      <geometry><mesh filename="meshes/meerkat_wheel.glb"/></geometry>
    </visual>
    <collision>
      <geometry><cylinder radius="0.064" length="0.044"/></geometry>
    </collision>
  </link>
  <joint name="right_mount" type="fixed">
    <parent link="body"/>
    <child link="right_wheel"/>
    <origin xyz="-0.0668 -0.1157 0.1336" rpy="0 -0.7854 -2.0944"/>
  </joint>
  <link name="right_wheel">
    <visual>
      <geometry><mesh filename="meshes/meerkat_wheel.glb"/></geometry>
    </visual>
    <collision>
      <geometry><cylinder radius="0.064" length="0.044"/></geometry>
    </collision>
  </link>
</robot>

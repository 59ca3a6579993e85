<?xml version="1.0"?>
<!-- A 1 kg cart on a rail, with 0.2 kg at the top of a light 0.5 m pole. -->
<robot name="cart-pole">
  <link name="world"/>
  <joint name="rail" type="prismatic">
    <parent link="world"/>
    <child link="cart"/>
    <origin xyz="0 0 0.1"/>
    <axis xyz="1 0 0"/>
    <limit lower="-10" upper="10" effort="100" velocity="10"/>
  </joint>
  <link name="cart">
    <inertial>
      <mass value="1"/>
      <inertia ixx="0.003" iyy="0.008" izz="0.009" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><box size="0.3 0.15 0.1"/></geometry>
    </visual>
  </link>
  <joint name="hinge" type="continuous">
    <parent link="cart"/>
    <child link="pole"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="pole">
    <inertial>
      <origin xyz="0 0 0.5"/>
      <mass value="0.2"/>
      <inertia ixx="0.0001" iyy="0.0001" izz="0.0001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.25"/>
      <geometry><cylinder radius="0.01" length="0.5"/></geometry>
    </visual>
    <visual>
      <origin xyz="0 0 0.5"/>
      <geometry><sphere radius="0.035"/></geometry>
    </visual>
  </link>
</robot>

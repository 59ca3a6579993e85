<?xml version="1.0"?>
<!-- Written by scripts/saluki/generate.ts. -->
<robot name="Saluki">
  <link name="trunk">
    <inertial>
      <origin xyz="0.001875 0 -0.0034375"/>
      <mass value="9.6"/>
      <inertia ixx="0.032542" ixy="0" ixz="-0.0018169" iyy="0.21221" iyz="0" izz="0.2253"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_trunk.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0.022 0 0.012"/>
      <geometry><box size="0.68 0.14 0.11"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.003"/>
      <geometry><box size="0.25 0.2 0.145"/></geometry>
    </collision>
  </link>
  <joint name="FL_abduction" type="revolute">
    <parent link="trunk"/>
    <child link="FL_hip"/>
    <origin xyz="0.215 0.055 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.75" upper="0.75" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="FL_hip">
    <inertial>
      <origin xyz="0 0.035 0"/>
      <mass value="0.75"/>
      <inertia ixx="0.00053594" ixy="0" ixz="0" iyy="0.00075937" iyz="0" izz="0.00053594"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_hip.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0.035 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.045" length="0.05"/></geometry>
    </collision>
  </link>
  <joint name="FL_flexion" type="revolute">
    <parent link="FL_hip"/>
    <child link="FL_thigh"/>
    <origin xyz="0 0.09 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.2" upper="2.9" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="FL_thigh">
    <inertial>
      <origin xyz="0 0 -0.0368"/>
      <mass value="1.25"/>
      <inertia ixx="0.0057178" ixy="0" ixz="0" iyy="0.0060112" iyz="0" izz="0.00073393"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_thigh.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.05" length="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.145"/>
      <geometry><capsule radius="0.024" length="0.17"/></geometry>
    </collision>
  </link>
  <joint name="FL_knee" type="revolute">
    <parent link="FL_thigh"/>
    <child link="FL_shank"/>
    <origin xyz="0 0 -0.23"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.35" effort="50" velocity="15"/>
    <dynamics damping="0.02" rotor_inertia="0.02"/>
  </joint>
  <link name="FL_shank">
    <inertial>
      <origin xyz="-0.005 0 -0.09"/>
      <mass value="0.2"/>
      <inertia ixx="0.00081473" ixy="0" ixz="0" iyy="0.00081793" iyz="0" izz="0.00001933"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_shank.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="-0.006 0 -0.11"/>
      <geometry><capsule radius="0.013" length="0.14"/></geometry>
    </collision>
  </link>
  <joint name="FL_ankle" type="fixed">
    <parent link="FL_shank"/>
    <child link="FL_foot"/>
    <origin xyz="0 0 -0.23"/>
  </joint>
  <link name="FL_foot">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.06"/>
      <inertia ixx="0.000016" ixy="0" ixz="0" iyy="0.000016" iyz="0" izz="0.000016"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><sphere radius="0.025"/></geometry>
    </collision>
  </link>
  <joint name="FR_abduction" type="revolute">
    <parent link="trunk"/>
    <child link="FR_hip"/>
    <origin xyz="0.215 -0.055 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.75" upper="0.75" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="FR_hip">
    <inertial>
      <origin xyz="0 -0.035 0"/>
      <mass value="0.75"/>
      <inertia ixx="0.00053594" ixy="0" ixz="0" iyy="0.00075937" iyz="0" izz="0.00053594"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_hip.glb" scale="1 -1 1"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 -0.035 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.045" length="0.05"/></geometry>
    </collision>
  </link>
  <joint name="FR_flexion" type="revolute">
    <parent link="FR_hip"/>
    <child link="FR_thigh"/>
    <origin xyz="0 -0.09 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.2" upper="2.9" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="FR_thigh">
    <inertial>
      <origin xyz="0 0 -0.0368"/>
      <mass value="1.25"/>
      <inertia ixx="0.0057178" ixy="0" ixz="0" iyy="0.0060112" iyz="0" izz="0.00073393"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_thigh.glb" scale="1 -1 1"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.05" length="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.145"/>
      <geometry><capsule radius="0.024" length="0.17"/></geometry>
    </collision>
  </link>
  <joint name="FR_knee" type="revolute">
    <parent link="FR_thigh"/>
    <child link="FR_shank"/>
    <origin xyz="0 0 -0.23"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.35" effort="50" velocity="15"/>
    <dynamics damping="0.02" rotor_inertia="0.02"/>
  </joint>
  <link name="FR_shank">
    <inertial>
      <origin xyz="-0.005 0 -0.09"/>
      <mass value="0.2"/>
      <inertia ixx="0.00081473" ixy="0" ixz="0" iyy="0.00081793" iyz="0" izz="0.00001933"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_shank.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="-0.006 0 -0.11"/>
      <geometry><capsule radius="0.013" length="0.14"/></geometry>
    </collision>
  </link>
  <joint name="FR_ankle" type="fixed">
    <parent link="FR_shank"/>
    <child link="FR_foot"/>
    <origin xyz="0 0 -0.23"/>
  </joint>
  <link name="FR_foot">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.06"/>
      <inertia ixx="0.000016" ixy="0" ixz="0" iyy="0.000016" iyz="0" izz="0.000016"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><sphere radius="0.025"/></geometry>
    </collision>
  </link>
  <joint name="RL_abduction" type="revolute">
    <parent link="trunk"/>
    <child link="RL_hip"/>
    <origin xyz="-0.215 0.055 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.75" upper="0.75" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="RL_hip">
    <inertial>
      <origin xyz="0 0.035 0"/>
      <mass value="0.75"/>
      <inertia ixx="0.00053594" ixy="0" ixz="0" iyy="0.00075937" iyz="0" izz="0.00053594"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_hip.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0.035 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.045" length="0.05"/></geometry>
    </collision>
  </link>
  <joint name="RL_flexion" type="revolute">
    <parent link="RL_hip"/>
    <child link="RL_thigh"/>
    <origin xyz="0 0.09 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.2" upper="2.9" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="RL_thigh">
    <inertial>
      <origin xyz="0 0 -0.0368"/>
      <mass value="1.25"/>
      <inertia ixx="0.0057178" ixy="0" ixz="0" iyy="0.0060112" iyz="0" izz="0.00073393"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_thigh.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.05" length="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.145"/>
      <geometry><capsule radius="0.024" length="0.17"/></geometry>
    </collision>
  </link>
  <joint name="RL_knee" type="revolute">
    <parent link="RL_thigh"/>
    <child link="RL_shank"/>
    <origin xyz="0 0 -0.23"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.35" effort="50" velocity="15"/>
    <dynamics damping="0.02" rotor_inertia="0.02"/>
  </joint>
  <link name="RL_shank">
    <inertial>
      <origin xyz="-0.005 0 -0.09"/>
      <mass value="0.2"/>
      <inertia ixx="0.00081473" ixy="0" ixz="0" iyy="0.00081793" iyz="0" izz="0.00001933"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_shank.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="-0.006 0 -0.11"/>
      <geometry><capsule radius="0.013" length="0.14"/></geometry>
    </collision>
  </link>
  <joint name="RL_ankle" type="fixed">
    <parent link="RL_shank"/>
    <child link="RL_foot"/>
    <origin xyz="0 0 -0.23"/>
  </joint>
  <link name="RL_foot">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.06"/>
      <inertia ixx="0.000016" ixy="0" ixz="0" iyy="0.000016" iyz="0" izz="0.000016"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><sphere radius="0.025"/></geometry>
    </collision>
  </link>
  <joint name="RR_abduction" type="revolute">
    <parent link="trunk"/>
    <child link="RR_hip"/>
    <origin xyz="-0.215 -0.055 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.75" upper="0.75" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="RR_hip">
    <inertial>
      <origin xyz="0 -0.035 0"/>
      <mass value="0.75"/>
      <inertia ixx="0.00053594" ixy="0" ixz="0" iyy="0.00075937" iyz="0" izz="0.00053594"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_hip.glb" scale="1 -1 1"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 -0.035 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.045" length="0.05"/></geometry>
    </collision>
  </link>
  <joint name="RR_flexion" type="revolute">
    <parent link="RR_hip"/>
    <child link="RR_thigh"/>
    <origin xyz="0 -0.09 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.2" upper="2.9" effort="36" velocity="21"/>
    <dynamics damping="0.02" rotor_inertia="0.01"/>
  </joint>
  <link name="RR_thigh">
    <inertial>
      <origin xyz="0 0 -0.0368"/>
      <mass value="1.25"/>
      <inertia ixx="0.0057178" ixy="0" ixz="0" iyy="0.0060112" iyz="0" izz="0.00073393"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_thigh.glb" scale="1 -1 1"/></geometry>
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.05" length="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.145"/>
      <geometry><capsule radius="0.024" length="0.17"/></geometry>
    </collision>
  </link>
  <joint name="RR_knee" type="revolute">
    <parent link="RR_thigh"/>
    <child link="RR_shank"/>
    <origin xyz="0 0 -0.23"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.35" effort="50" velocity="15"/>
    <dynamics damping="0.02" rotor_inertia="0.02"/>
  </joint>
  <link name="RR_shank">
    <inertial>
      <origin xyz="-0.005 0 -0.09"/>
      <mass value="0.2"/>
      <inertia ixx="0.00081473" ixy="0" ixz="0" iyy="0.00081793" iyz="0" izz="0.00001933"/>
    </inertial>
    <visual>
      <geometry><mesh filename="meshes/saluki_shank.glb"/></geometry>
    </visual>
    <collision>
      <origin xyz="-0.006 0 -0.11"/>
      <geometry><capsule radius="0.013" length="0.14"/></geometry>
    </collision>
  </link>
  <joint name="RR_ankle" type="fixed">
    <parent link="RR_shank"/>
    <child link="RR_foot"/>
    <origin xyz="0 0 -0.23"/>
  </joint>
  <link name="RR_foot">
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="0.06"/>
      <inertia ixx="0.000016" ixy="0" ixz="0" iyy="0.000016" iyz="0" izz="0.000016"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><sphere radius="0.025"/></geometry>
    </collision>
  </link>
  <constraints nominal_config="0 0 0.36158 1 0 0 0 0 0.75 -1.5 0 0.75 -1.5 0 0.75 -1.5 0 0.75 -1.5"/>
  <sultana>
    <sensor name="imu" link="trunk" type="imu" update_rate="200">
      <limit acc_limit="160" ang_vel_limit="35"/>
    </sensor>
    <sensor name="color" link="trunk" type="rgb" update_rate="15">
      <origin xyz="0.37 0.028 0.019"/>
      <camera horizontal_fov="1.5">
        <image width="320" height="240"/>
        <clip near="0.05" far="100"/>
      </camera>
    </sensor>
    <sensor name="depth" link="trunk" type="depth" update_rate="15">
      <origin xyz="0.37 -0.028 0.019"/>
      <camera horizontal_fov="1.5">
        <image width="160" height="120"/>
        <clip near="0.05" far="10"/>
      </camera>
    </sensor>
    <sensor name="lidar" link="trunk" type="spinning_lidar" update_rate="10">
      <origin xyz="0.225 0 0.108"/>
      <yaw samples="512"/>
      <pitch samples="32" min_angle="-0.35" max_angle="0.27"/>
      <spin direction="counter-clockwise" rate="10"/>
      <range min="0.6" max="30"/>
    </sensor>
  </sultana>
</robot>

<?xml version="1.0" encoding="UTF-8"?>
<raisim version="2.0.0" sultana_format="1">
  <gravity value="0 0 -9.81"/>
  <timeStep value="0.002"/>
  <erp erp="1.5" erp2="0"/>
  <simulation world_time="0" solver_iterations="150" solver_threshold="1e-8" sleeping="1" sleep_linear="0.001" sleep_angular="0.005" sultana_sleep_time="0.5" sultana_solver_order="alternating"/>
  <material>
    <default friction="0.8" restitution="0" restitution_threshold="0" static_friction="0.8" static_friction_velocity_threshold="0"/>
    <pair_prop name1="ice" name2="default" friction="0.1" restitution="0.2" restitution_threshold="0.01" static_friction="0.1" static_friction_velocity_threshold="0"/>
  </material>
  <objects>
    <ground name="floor" collision_mask="-1" material="ice" height="0" sultana_group="-9223372036854775808"/>
    <box name="box" collision_group="1" collision_mask="-1" material="default" appearance="red" body_type="dynamic" mass="2" com="0 0 0" sultana_linear_damping="0" sultana_angular_damping="0">
      <dim x="0.2" y="0.3" z="0.4"/>
      <inertia xx="0.04166666666666667" xy="0" xz="0" yy="0.03333333333333334" yz="0" zz="0.021666666666666667"/>
      <state pos="0 0 0.2" quat="1 0 0 0" lin_vel="1 0 0" ang_vel="0 0 0"/>
    </box>
    <cylinder name="hook" collision_group="1" collision_mask="-1" material="default" body_type="static" mass="1" com="0 0 0" sultana_linear_damping="0" sultana_angular_damping="0">
      <dim radius="0.05" height="0.1"/>
      <inertia xx="0.0014583333333333336" xy="0" xz="0" yy="0.0014583333333333336" yz="0" zz="0.0012500000000000002"/>
      <state pos="0 2 2" quat="1 0 0 0" lin_vel="0 0 0" ang_vel="0 0 0"/>
    </cylinder>
    <sphere name="ball" collision_group="1" collision_mask="-1" material="default" body_type="dynamic" mass="1" com="0 0 0" sultana_linear_damping="0" sultana_angular_damping="0">
      <dim radius="0.1"/>
      <inertia xx="0.004000000000000001" xy="0" xz="0" yy="0.004000000000000001" yz="0" zz="0.004000000000000001"/>
      <state pos="1 2 2" quat="1 0 0 0" lin_vel="0 0 0" ang_vel="0 0 0"/>
    </sphere>
    <mesh name="rock" collision_group="1" collision_mask="-1" material="default" body_type="dynamic" mass="1" com="0.15000000596046448 0.15000000596046448 0.15000000596046448" sultana_linear_damping="0" sultana_angular_damping="0" file_name="[THIS_DIR]/world_files/mesh.obj" scale="1 1 1" collision_mode="0">
      <inertia xx="0.015000001192092919" xy="0" xz="0" yy="0.015000001192092919" yz="0" zz="0.015000001192092919"/>
      <state pos="0 -2 0.1" quat="1 0 0 0" lin_vel="0 0 0" ang_vel="0 0 0"/>
    </mesh>
    <heightmap name="hill" collision_group="-9223372036854775808" collision_mask="-1" material="default" center_x="6" center_y="0" text="[THIS_DIR]/world_files/hill.txt"/>
    <articulatedSystem name="arm" collision_group="1" collision_mask="-1" urdf_path="[THIS_DIR]/world_files/arm.urdf" collide_parent="0" sultana_control_mode="pd_plus_feedforward_torque" sultana_integration_scheme="trapezoid">
      <state qpos="0" qvel="0"/>
      <sultana_base pos="0 0 0" quat="1 0 0 0"/>
      <sultana_settings target_q="1" kp="40" kd="4"/>
    </articulatedSystem>
  </objects>
  <wire name="wire" type="stiff" length="1" stretch_type="stretch_only" sultana_impulse="0">
    <object1 name="hook" local_index="0" pos="0 0 0"/>
    <object2 name="ball" local_index="0" pos="0 0 0"/>
  </wire>
</raisim>

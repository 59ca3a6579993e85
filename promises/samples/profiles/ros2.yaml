sultana_profile: 1
interface: ros2
drive:
  topic: /cmd_vel
  type: geometry_msgs/msg/TwistStamped
  max_speed: [0.5, 0, 1]
topics:
  joint_states: /joint_states
  odom: /odom
  battery: /battery_state
  robot_description: /robot_description
services:
  stop: /cancel_mission

sultana_profile: 1
interface: raibo
drive:
  topic: /joy/gui
  type: sensor_msgs/msg/Joy
  max_speed: [1, 1, 1]
topics:
  robot_state: /robot_state
  robot_description: /robot_description
  command: /command
  module_list: /module_list
services:
  turn_on: /turn_on
  init_motor: /init_motor
  joint_test: /joint_test
  stand_up: /stand_up
  sit_down: /sit_down
  stop_motor: /stop_motor
  turn_off: /turn_off
  load_controller: /load_controller
  set_listen: /set_listen
  describe_robot: /describe_robot
raibo:
  quaternion_order: wxyz
  network_id: raisin_bridge
  planning: /planning
  autonomy_sources:
    - vel_cmd/autonomy
    - vel_cmd/path_planning

# What the controller means to do, in the frame odom. It is empty when there is no plan.
std_msgs/Header header
geometry_msgs/Point[] path          # Of the base, from now to the horizon.
geometry_msgs/Point[] footholds
geometry_msgs/Point[] force_points
geometry_msgs/Vector3[] forces      # N, on the robot, one for each point

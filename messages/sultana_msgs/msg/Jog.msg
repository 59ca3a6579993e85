# Moves an arm under the jog controller, for as long as it is sent. An empty one stops it.
string[] names
float64[] velocities        # rad/s or m/s, one for each name

# If a link is named, a point of it goes to the target instead.
string link
geometry_msgs/Point target  # m, in the frame odom
geometry_msgs/Point point   # m, in the link's frame

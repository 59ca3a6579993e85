# How a bridge stands with the ROS 2 server behind it.
string upstream        # Its address.
bool connected
string error           # Why it is not connected.
string protocol        # foxglove or rosbridge, while it is connected.
bool read_only         # Whether nothing at all is written upstream.
string profile         # The profile's interface: ros2 or raibo.
string profile_origin  # guessed, given or edited.
uint32 profile_revision  # One more with each change of the profile.
BridgeProblem[] problems

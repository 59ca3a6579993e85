# One frame of video, laid out as ffmpeg_image_transport has it.
std_msgs/Header header
int32 width
int32 height
# The codec or its encoder. Pixel formats may follow, after semicolons.
string encoding
uint64 pts
# Bit 0 marks a key frame.
uint8 flags
bool is_bigendian
uint8[] data

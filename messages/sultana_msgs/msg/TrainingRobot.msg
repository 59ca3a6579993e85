string urdf
MeshSet meshes
string[] bodies  # In the order of a recording's poses.

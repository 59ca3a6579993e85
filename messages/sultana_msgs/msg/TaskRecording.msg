float64 survival  # s
float64 cost      # The MPC's running cost, integrated over that time.
float64 period    # s between frames
float32[] poses   # For each frame and each body: x, y, z in m, then the quaternion's w, x, y, z.

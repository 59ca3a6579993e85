# One task that was never trained on, as the policy of this iteration does it and as the MPC does.
uint32 iteration
float64 duration  # s. A recording that survived for less ended in a failure.
TaskRecording policy
TaskRecording mpc

# Heights are uniform from ground_floor to ground_floor + ground_height, which is 0 for flat ground.
uint32 ground_seed
float64 ground_floor   # m
float64 ground_height  # m

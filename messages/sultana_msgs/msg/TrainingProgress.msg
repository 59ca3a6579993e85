string state   # waiting, learning, paused, evaluating, finished, stopped or failed
string reason  # Why it failed, and what to try.
string kind    # ballbot, quadruped, or the name of another definition
string robot

uint32 iteration
uint32 iterations
float64 seconds       # Spent training, without pauses.
float64 seconds_left  # NaN until there is a pace to go by.

# Rollouts that were run for their samples. A discarded one failed, and gave none.
uint32 tasks
uint32 discarded
float64 samples

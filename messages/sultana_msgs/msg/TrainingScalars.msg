# Each message has the whole history, so a latecomer misses nothing.
TrainingCurve[] curves

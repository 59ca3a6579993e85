string name  # As the model refers to it.
uint8[] data

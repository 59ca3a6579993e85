string name  # As TensorBoard has it, such as loss/hamiltonian.
uint32[] iterations
float32[] values

//! Fast DFT, DCT, DST, Hartley, Walsh-Hadamard, Haar and exact integer transforms.

"""Compiles hot loops with numba. `compiler` is the way in, and `arrays` has the types that kernels are written in."""

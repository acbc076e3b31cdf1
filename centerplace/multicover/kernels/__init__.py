"""The solver's hot loops, written in the part of Python that `centerplace.jit` compiles."""

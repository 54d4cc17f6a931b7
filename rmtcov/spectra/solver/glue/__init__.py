"""What Numba needs to be told. Nothing here knows the equation."""

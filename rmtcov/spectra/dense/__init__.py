"""Laws of the general Gaussian models, which are given by matrices.

`system` lays a model out, `equation` has its two sides, `newton` solves it and `trace` follows a
borderline. `compiled` hands over the models that the compiled solver can take, `choice` picks one
of the two, and `tuning` holds the numbers that steer the rest.
"""

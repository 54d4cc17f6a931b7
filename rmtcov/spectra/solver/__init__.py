"""The compiled kernels: one equation, solved point by point. See docs/theory.md.

`system` is the data, `equation` its two sides, `newton` the iteration and `trace` the borderlines.
`whitened` adds what c(t) c(0)⁻¹ needs, and `points` is their face to Python.
`tuning` has the numbers that steer them, with their reasons.
Kernels never allocate, and any edit in this package compiles it again.
"""

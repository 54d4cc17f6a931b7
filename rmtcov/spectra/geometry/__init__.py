"""Where a spectrum lies, and how its mass is spread.

`scan` finds where a ray enters and leaves it, `borderlines` traces its outline from there, and
`radial_mass` counts what lies within a circle; `traced` joins these. Where no outline can be
traced, `survey` works from `circles` alone, and `contours` draws the lines. `table` interpolates a
distribution, `roots` finds a root on a line, and `curves` holds what they all share.
"""

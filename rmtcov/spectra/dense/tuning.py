"""The dense solver's tuning numbers, each with its reason.

Lengths are in the equation's units, where the mean variance is 1. Any change must still pass
tests/spectra/general, which holds these laws against the compiled solver and against simulation.
"""

# Newton's method at a point.

# Relative. It must resolve unknowns of the order η.
TOLERANCE = 1e-11
# A start that needs more steps is dropped for a shorter stride in η.
MOST_STEPS = 12
# η/|z| with 2 × 2 blocks, and on the real line, where η stops falling once |z| is below the third.
# η must stay above 0 to pick the physical solution, and these are too small to show in a result.
PLANE_REGULATOR, LINE_REGULATOR, LEAST_SIZE = 1e-8, 1e-9, 1e-4
# GMRES solves a step to the size of the residual, which keeps Newton's method quadratic, but at
# least to this accuracy, and never beyond what would leave this share of the tolerance.
LOOSEST_STEP, OVERSOLVE = 1e-3, 0.01
# The error with half the frequencies. With all of them it is about its square.
QUADRATURE_TOLERANCE = 1e-3

# Following η down from a large value.

# It starts at this many times the bound on the spectrum, where the equation is nearly linear.
FIRST_HEIGHT = 4
# η is divided by a ratio, which starts at the first value and grows to at most the second.
FIRST_RATIO, BOLD_RATIO = 8.0, 100
# The powers to which that ratio is raised after a success and after a failure.
QUICKEN, RETREAT = 1.5, 0.4
# The tolerance on the way, over √η. Those solutions are only starts for the next.
SLACK = 1e-4
# An easy descent takes under ten strides, so one that needs this many is stuck.
MOST_STRIDES = 200

# The real line.

# Relative: ten times η, which rounds an edge off. For edges nearer to zero than the second number
# it is absolute.
EDGE_TOLERANCE, SMALL_EDGE = 1e-8, 0.1
# A change of the cdf below this is noise, not a hidden band.
NO_MASS = 1e-6
# A stretch hides no gap if the trapezoid rule gives its mass to the first share, and that mass is
# below the second: over a longer stretch the rule could be right by chance.
TRAPEZOID_ERROR, PLAIN_MASS = 0.02, 0.05

# A real spectrum is resolved down to this |x|, where rounding begins. A symmetrised one from about
# r = 1 on is resolved to a share of the gap around zero, within bounds set by its frequencies.
RESOLUTION, NEARLY_SQUARE, OF_GAP, COARSE_RESOLUTION = 1e-9, 0.999, 0.1, (1e-4, 0.05)

# Means over a circle.

# Nearer to zero than this, rounding would swamp the density, and the cdf is taken as linear.
NEAR_ZERO = 1e-5
# Simpson's rule for the cdf, and for the radial density, whose jump at a borderline makes each
# digit dearer. They are relative, unless the integrand is smaller than the third number.
CDF_TOLERANCE, DENSITY_TOLERANCE, LEAST_MEAN = 1e-5, 3e-5, 0.01
# The first knots are even ones to this power, lest they fall in step with a symmetry.
UNEVEN = 1.2

# Finding the borderlines.

# With more, the spectrum is scattered islands, which a line describes badly.
MOST_CURVES = 200
# Within this share of a straight piece's length, the true curve may pass on either side of a point.
SAG = 0.03
# Bisection ends this near a borderline, relative to |z|: well within the first stride of a trace.
BESIDE = 1e-5
# The probes reach in to this share of the spectrum's size.
INNERMOST = 1e-3
# Probes on each half of the real axis and on each ray off it, the rays in a half-plane, and the
# angle of the first, in their spacing, which follows no symmetry.
ON_AXIS, OFF_AXIS, RAYS, SLANT = 36, 14, 5, 0.45
# All is found once less than this share of one eigenvalue is missing, or, for large N, less than
# the second mass, since the integral along the curves has an error of its own.
MISSING_EIGENVALUE, MISSING_MASS = 0.4, 5e-4
# The search for an island starts from these shares of a turn, which follow no symmetry.
ISLAND_STARTS, MOST_ISLAND_STEPS = (0.03, 0.46, 0.78, 0.24, 0.61, 0.89), 200

# Tracing a borderline.

# Radians between neighbouring points.
TURN = 0.05
# A curve has met 0 when it comes this near, which is below the innermost probe.
ORIGIN = 3e-6
# Newton's tolerance on a curve: the tip of a thin island needs nearly every digit.
CURVE_TOLERANCE = 1e-13
# Strides as shares of |z|: the first, taken before the bend is known, and one lost in rounding.
FIRST_STRIDE, SHORTEST_STRIDE = 1e-3, 1e-11
# A stride is at most this many times the one before. A curve that needs more tries is lost.
GROWTH, MOST_TRIES = 1.5, 20_000
# The corrector, in shares of a stride: its finite difference, the shift at which it has settled,
# and the move beyond which it may have jumped to another branch.
NUDGE, SETTLED, STRAYED = 1e-2, 1e-4, 0.2
# It keeps its first gradient, so if that is poor a shorter stride is cheaper than more steps.
CORRECTOR_STEPS = 6

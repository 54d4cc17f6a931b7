"""The solver's tuning numbers, each with its reason.

Those marked "by trial" are the fastest values with which `benchmarks.theory.sweep` passes;
tests/spectra/test_properties.py holds the hardest of its scenarios.
"""

# Newton's method at a point.

# A step below this ends the iteration, and the error left in G is about its square. The rough one
# is enough for drawing.
TOLERANCE, ROUGH_TOLERANCE = 1e-6, 3e-3
# A memory of 200 steps, with a pole beyond this, draws a lagged spectrum out into a needle. Every
# state with the right (Im Σ)² + s² then nearly solves the equation, and a rough one stops at any.
NEEDLE_POLE = 0.995
# A start that needs more steps is dropped: a shorter stride in ε is cheaper.
MOST_STEPS = 10
# On an edge the Jacobian is singular, and rounding keeps the steps from shrinking. After
# PATIENCE steps a residual of ROUNDING is accepted, and at the last step one of NOISE.
PATIENCE, ROUNDING, NOISE = 4, 1e-13, 1e-10
# The noise of a quadrature, whose nodes change with the state, and of a Lévy factor near its pole.
QUADRATURE_NOISE = 1e-8
# Outside the spectrum s is of order ε, and its relative error hardly moves G.
WEIGHT_OF_S = 1e-4
# A step covers at most this share of the distance to a pole.
TRUST = 0.7
# A point starts from the one before if that is within this many times the smaller |z|. Such a start
# takes about 5 steps and seldom fails, where a descent takes 15.
WARM_REACH = 2.3
# Where Newton's step would make s negative, s jumps up to this share of that distance if it lies
# below the solution, and otherwise shrinks by this factor. By trial.
JUMP_OF_S, SHRINK_OF_S = 0.3, 0.05
# A prediction along ε, and one along z, leave at least these shares of s and of s².
LEAST_OF_S, LEAST_OF_S_SQUARED = 1e-12, 1e-4
# Beyond these a number counts as diverged, and a square as zero.
HUGE, TINY = 1e100, 1e-200
# ε/|z| where none is given. With a power law ε is also the distance of a pole from the variances.
REGULATOR, POWER_LAW_REGULATOR = 1e-11, 1e-9
# A point that fails is moved by these shares of |z|, far less than the error of a borderline. If
# more than so many fail, the cause is not rounding.
SIDESTEPS, MOST_SIDESTEPPED = (1e-8, -1e-8, 3e-8, -3e-8), 8
# ∂ log s/∂ log ε tends to 1 outside the spectrum, where s ∝ ε, and to 0 inside.
INSIDE_BELOW = 0.25

# Following ε down from a large value.

# Plain iterations at the first ε, where the equation is a contraction, before Newton's method.
FIRST_ITERATIONS = 3
# The tolerance on the way. A spectrum much longer than wide needs the second, careful, descent,
# and one a million times longer the third.
SLACK, CAREFUL_SLACK, NEEDLE_SLACK = 0.03, 1e-4, 1e-6
# ε is multiplied by a ratio that starts here and falls while steps are easy, down to the bold or
# the careful bound. When failures have raised it to the last value, the descent is stuck. By trial.
FIRST_RATIO, BOLD_RATIO, CAREFUL_RATIO, STUCK_RATIO = 0.2, 1e-6, 0.3, 0.99
# The powers to which that ratio is raised after a success in two steps, and in the careful descent.
QUICKEN, CAREFUL_QUICKEN = 1.3, 1.2
# Enough careful strides for 200 decades of ε.
MOST_STRIDES = 400

# Quadrature. A Gauss panel of order 16 whose Bernstein ellipse has the axis ratio a is good to
# (a + √(a² − 1))⁻³²: 2e-10 at 1.25, 3e-11 at 1.3 and 1e-12 at 1.4.

PLANE_ELLIPSE, LINE_ELLIPSE, HERMITIAN_ELLIPSE = 1.25, 1.3, 1.4
# The ellipse is widened for a panel whose image is bent, or traversed unevenly. By trial.
WIDEN_IF_BENT, WIDEN_IF_UNEVEN = 1.5, 2.0
# Where |1 − eγ|² is above this along a whole panel, a lagged integrand has no pole near it.
FAR_FROM_POLE = 16.0
# Halving stops where the ends of a panel differ by rounding.
SHORTEST_PANEL = 1e-14
# Along a panel over a power law, the integrand changes by at most the exponential of this.
LONGEST_PANEL = 12.0
# A power law is followed until its tail is exp(−36), the rounding error, and no further
# than the value exp(150), whose fourth power still is a number.
LOG_TAIL, LOG_LARGEST = -36.0, 150.0
# With EWMA, u can be exponentially small. This is added to it in quadrature, and a traced
# borderline keeps GUARD times as far from the weights.
EWMA_BLUR, GUARD = 1e-4, 3.0
# Below this square of its argument, the series for the EWMA average is good to 1e-14.
SHORT_EWMA = 0.0025
# From this many groups on, it pays to keep each node's terms for the sums over pairs of groups.
MANY_GROUPS = 5

# Free Lévy returns.

# The descent starts this many times higher than for Gaussian returns, where m is small, after so
# many steps that each halve the error of log Σ.
HIGHER_START, RELAXATIONS = 100.0, 16
# The angle of a skewed law: a step that may have left its branch, and one that ends the iteration.
LONGEST_ANGLE_STEP, ANGLE_TOLERANCE = 0.3, 1e-10
# It starts from the latest angle if m has moved by less than this share of its distance from 0 and
# from −1, where branches can meet.
NEAR_MOMENT = 0.5
# Im m is at least this share of Re m, since Im k/Im m is needed on the real axis too.
LEAST_HEIGHT = 1e-20

# Tracing a borderline.

# The tolerance on a mirror line and elsewhere. In a needle it is a share of the width.
ON_MIRROR, ON_CURVE, OF_WIDTH = 1e-9, 2e-5, 2e-3
# The corrector's steps on a mirror line, where it starts from a coarse scan, and elsewhere.
MIRROR_STEPS, CURVE_STEPS = 29, 5
# How much the stability's distance from 1 counts beside a relative step, and the largest change of
# log s in one step. By trial.
WEIGHT_OF_STABILITY, LONGEST_LOG_STEP = 0.02, 2.0
# Far inside the spectrum 1/L is no longer linear, so a step counts the stability only up to this.
MOST_GAIN = 2.0
# Strides, as shares of the turn allowed times |z|: the first, and the longest. A stride may also
# turn by that many times the allowance.
FIRST_STRIDE, LEEWAY = 0.02, 1.5
# The factor on the stride after the corrector failed, or took 1, 2, 3, 4 or 5 steps. By trial.
GROWTH = (0.4, 2.0, 2.0, 1.1, 0.8, 0.8)
# A stride below this share of |z| is lost in the corrector's tolerance.
SHORTEST_STRIDE = 1e-11
# A mirror line within LOOK_AHEAD strides is landed on. If the curve does not yet head straight for
# it, only the share APPROACH of the way is taken.
LOOK_AHEAD, APPROACH = 1.3, 0.6
# A needle is left when it is narrower than NEEDLE turn² |z|, and heads outward with this cosine.
NEEDLE, OUTWARD = 7e-4, 0.9

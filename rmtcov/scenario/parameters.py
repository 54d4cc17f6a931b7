"""Every numeric parameter of a scenario, keyed by `kind.field` (or the field alone if shared)."""

from math import inf

from .parameter import Parameter

_HALF_OF_T = ("floor", ("/", ("round", ("/", "n", "r")), 2))

# fmt: off
PARAMETERS = {
    "r": Parameter(
        "r", "Series per observation, N/T: the larger, the noisier.",
        0, inf, "()", (0.02, 10, 0.01), 0.5, log=True, label="Ratio"),
    "n": Parameter(
        "N", "Number of series in a simulated sample.",
        1, inf, "[)", (20, 1000, 10), 100, integer=True, label="Series"),
    "sectors.variances": Parameter(
        "σ²", "Variance of the series in a sector.",
        0, inf, "()", (0.1, 10, 0.1), 1, label="Variance"),
    "sectors.shares": Parameter(
        "p", "Share of the series that belong to a sector.",
        0, 1, "(]", (0.05, 0.95, 0.05), 1, label="Share"),  # the other sectors need a share too
    "tau": Parameter(
        "τ", "Steps for autocorrelation to fall by a factor e; 0 means no memory.",
        0, 1e6, "[]", (0, 20, 0.1), 0, label="Memory"),
    "period": Parameter(
        "P", "Steps in one cycle of the memory; 0 means no cycle, and 2 alternating signs.",
        2, inf, "[)", (2, 40, 0.5), 0, or_zero=True, label="Period"),
    "factors": Parameter(
        "ℓ", "Variance of a planted factor, which takes the place of one series.",
        0, inf, "()", (0.1, 10, 0.1), 3, label="Factor"),
    "factor_tau": Parameter(
        "τ_f", "The factor's own memory, in steps; 0 means none.",
        0, 1e6, "[]", (0, 20, 0.1), 0, label="Factor memory"),
    "factor_period": Parameter(
        "P_f", "Steps in one turn of a factor that is a travelling wave; 0 means a plain factor.",
        2, inf, "[)", (2, 40, 0.5), 0, or_zero=True, label="Wave period"),
    "power-law.mu": Parameter(
        "μ", "Tail exponent of the variances: the smaller, the more large ones.",
        1, inf, "()", (1.1, 10, 0.1), 2, label="Tail"),
    "power-law.lambda_min": Parameter(
        "λ_min", "Smallest variance; the mean variance is 1.",
        0, 1, "()", (0.05, 0.95, 0.05), 0.35, label="Floor"),
    "market.alpha": Parameter(
        "α", "How much of its last value the market keeps.",
        -1, 1, "()", (0, 0.95, 0.01), 0.9, label="Market memory"),
    "market.beta": Parameter(
        "β", "How strongly each asset follows the market's last value.",
        -inf, inf, "()", (0, 1, 0.01), 0.1, label="Coupling"),
    "market.gamma": Parameter(
        "γ", "How much of its own last value each asset keeps.",
        -1, 1, "()", (0, 0.95, 0.01), 0.5, label="Own memory"),
    "profile.variances": Parameter(
        "σ²", "Variance of the mode at one of the ranks.",
        0, inf, "()", (0.1, 10, 0.1), 1, label="Variance"),
    "profile.ranks": Parameter(
        "k", "Rank at which a variance is given; the largest mode has rank 1.",
        1, 100_000, "[]", (1, 100, 1), 1, integer=True, label="Rank"),
    "profile.cuts": Parameter(
        "k", "Last rank of a group of modes that share one memory.",
        1, 100_000, "[)", (1, 100, 1), 1, integer=True, label="Cut"),
    "profile.partials": Parameter(
        "κ", "Partial autocorrelation of a group at one lag.",
        -1, 1, "()", (-0.95, 0.95, 0.05), 0, label="Partial autocorrelation"),
    "student.mu": Parameter(
        "μ", "Degrees of freedom: the smaller, the fatter the tails.",
        0, inf, "()", (2, 50, 0.5), 5, label="Freedom"),
    "student.theta": Parameter(
        "θ", "Scale of the returns; √μ gives the standard Student law.",
        0, inf, "()", (0.5, 10, 0.1), 5**0.5, label="Scale",
        follows=("sqrt", "distribution.mu")),
    "levy.alpha": Parameter(
        "α", "Stability index: 2 is Gaussian, smaller has fatter tails.",
        0, 2, "(]", (0.5, 2, 0.05), 1.5, label="Stability"),
    "levy.beta": Parameter(
        "β", "Skew of the stable law; it must be 0 when α = 1.",
        -1, 1, "[]", (-1, 1, 0.05), 0, label="Skew"),
    "levy.gamma": Parameter(
        "γ", "Width of the stable law; at α = 2 it is the variance.",
        0, inf, "()", (0.1, 5, 0.1), 1, label="Width"),
    "lag": Parameter(
        "t", "Steps between the two times that are compared.",
        1, inf, "[)", (1, 30, 1), 1, integer=True, label="Lag",
        reach=("if", "estimator.finite_lag", ("max", 2, _HALF_OF_T), 30)),
    "ewma": Parameter(
        "ϑ", "The newest observation weighs exp(ϑ) times the oldest; 0 means flat weights.",
        0, 100, "[]", (0, 10, 0.1), 0, label="EWMA"),
}
# fmt: on

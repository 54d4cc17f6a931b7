"""The exceptions that the library raises on purpose."""

from collections.abc import Mapping


class ScenarioError(ValueError):
    """A scenario cannot be used.

    Parameters
    ----------
    problems
        What is wrong, by the dotted name of each field. It is kept as the attribute `problems`.

    Examples
    --------
    >>> try:
    ...     rmtcov.Scenario.from_dict({"r": 0.5, "assets": {"tau": -1}})
    ... except rmtcov.ScenarioError as error:
    ...     print(list(error.problems))
    ['assets.tau']
    """

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(dict(problems))
        self.problems = dict(problems)

    def __str__(self) -> str:
        return "; ".join(f"{field} {text}" for field, text in self.problems.items())


class NoTheory(Exception):
    """The scenario can be simulated, but no limiting law is known. The message says why.

    Examples
    --------
    >>> tails, memory = rmtcov.StudentPerStep(mu=3), rmtcov.Sectors(tau=2)
    >>> scenario = rmtcov.Scenario(r=0.5, n=10, assets=memory, distribution=tails)
    >>> try:
    ...     rmtcov.theory(scenario)
    ... except rmtcov.NoTheory:
    ...     print(rmtcov.simulate(scenario, samples=3).eigenvalues.shape)
    (3, 10)
    """


class NotConverged(ArithmeticError):
    """The solver did not reach its tolerance, so there is no answer to give.

    A law solves when it is asked for a value, so this comes from its methods and attributes.

    Examples
    --------
    >>> law = rmtcov.theory(rmtcov.Scenario(r=0.25))
    >>> try:
    ...     print(law.cdf(2.25).round(6))
    ... except rmtcov.NotConverged as error:
    ...     print("No curve:", error)
    1.0
    """

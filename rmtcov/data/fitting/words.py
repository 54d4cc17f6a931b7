"""A fitted profile in plain sentences: what was learnt, and how it was judged."""

from .judging import Gap, Judgement, Miss
from .learnt import Group, Learnt

# A right model is up to this many times further from a held-out half than from its own data.
_DRIFT = 2.0
# The largest lagged eigenvalue counts as missed this far beyond those of all the model's samples.
_BEYOND = 1.25
_SAME_PERIOD = 0.2  # a cycle of the model holds one of the data if their periods differ by less
_TOO_SIMPLE = "The model's memory is too simple to hold that cycle."


def _number(value: float, digits: int = 3) -> str:
    """So many digits, without an exponent where that is short."""
    text = f"{value:.{digits}g}"
    return (f"{float(text):,.0f}" if "e+0" in text else text).replace("-", "−").replace("e−", "e-")


def _name(group: Group) -> str:
    if group.first < group.last:
        return f"modes {group.first:,} to {group.last:,}"
    return "the largest mode" if group.first == 1 else f"mode {group.first:,}"


def _eigenvalues(learnt: Learnt) -> str:
    true, sample = learnt.true_eigenvalues, learnt.sample_eigenvalues
    error = max((2 / learnt.groups[0].independent_steps) ** 0.5, 0.01)
    middle = len(true) // 2
    seen = _number(sample[middle]) if middle < len(sample) else "0"
    return (
        f"The largest true eigenvalue is about {_number(true[0])} ± {error:.0%}, or "
        f"{true[0] / true.sum():.0%} of all the variance; the sample's is {_number(sample[0])}. "
        f"The middle one is about {_number(true[middle])}; the sample's is {seen}."
    )


def _memory(group: Group) -> str:
    name, rho = _name(group), group.autocorrelation
    if not group.steps:
        return f"In {name}, no memory stands out from chance."
    lag = 1 + int(abs(rho[1:]).argmax())
    size = f"autocorrelation {rho[lag]:.2f} at lag {lag}".replace("-", "−")
    if group.steps == 1:
        return f"In {name}, memory is weak ({size})."
    return f"In {name}, memory lasts about {group.steps:,} steps ({size})."


def _cycles(learnt: Learnt) -> list[str]:
    """A steady cycle in the data comes first, since an autoregression blurs or misses it."""
    if learnt.lines:
        rank, period = next(iter(learnt.lines.items()))
        held = any(g.period and abs(g.period / period - 1) < _SAME_PERIOD for g in learnt.groups)
        mode = "The largest mode" if rank == 1 else f"Mode {rank}"
        lacks = "" if held else f" {_TOO_SIMPLE}"
        return [f"{mode} of the data repeats about every {_number(period)} steps.{lacks}"]
    for group in learnt.groups:
        if group.period:
            length = _number(group.period, 2)
            return [f"In {_name(group)} there is a cycle of about {length} steps."]
    if learnt.echo:
        return [f"The data partly repeat about every {_number(learnt.echo)} steps. {_TOO_SIMPLE}"]
    if learnt.hinted_echo:
        length = _number(learnt.hinted_echo)
        return [f"The data seem to repeat about every {length} steps, but are too few to be sure."]
    return ["No cycle stands out."]


def _volatility(learnt: Learnt) -> str:
    if learnt.volatility == 1:
        return "The overall volatility hardly moves."
    if not learnt.clustered:
        return (
            "Some steps are wilder than Gaussian ones, but are not seen to come in spells. The "
            "model's slow volatility only stands in for these fat tails."
        )
    return (
        f"The overall volatility is about {learnt.volatility:.2g} times as high in wild spells as "
        "in calm ones (its 90th percentile against its 10th)."
    )


def what_was_learnt(learnt: Learnt) -> tuple[str, ...]:
    """The true eigenvalues, memory, cycles, volatility, and the worth of the sample."""
    overall, largest = learnt.independent_steps, learnt.groups[0].independent_steps
    worth = (
        f"For estimating variances, the {learnt.steps:,} steps are worth about "
        f"{_number(overall, 2)} independent Gaussian ones"
    )
    if largest < overall / 2:
        worth += f", and only {_number(largest, 2)} for the largest mode"
    ends = learnt.groups[:: max(1, len(learnt.groups) - 1)]
    memory = (*map(_memory, ends), *_cycles(learnt))
    return (_eigenvalues(learnt), *memory, _volatility(learnt), f"{worth}.")


def _gaps(equal_time: Gap, lagged: Gap) -> str:
    return (
        f"{equal_time.distance:.2g} at equal times and {lagged.distance:.2g} at lag 1, where its "
        f"own samples are {equal_time.own:.2g} and {lagged.own:.2g} apart"
    )


def _missed(miss: Miss) -> str:
    where = "At equal times" if miss.part == "eigenvalues" else "At lag 1"
    value, side = _number(miss.value), "larger" if miss.data > miss.model else "smaller"
    verb = "misses" if miss.beyond_chance else "is furthest off in"
    return (
        f"{where} it {verb} the {miss.part}, which are {side} in the data: "
        f"{miss.data:.0%} exceed {value}, against {miss.model:.0%} in the model"
        + ("." if miss.beyond_chance else ", although chance could give that.")
    )


def what_is_missed(judged: Judgement) -> list[str]:
    """The parts of the spectra that differ, and any sign of leads."""
    sentences = [_missed(miss) for miss in judged.misses]
    data, least, most = judged.largest
    if not least / _BEYOND <= data <= most * _BEYOND:
        sentences.append(
            f"The data's largest eigenvalue at lag 1 has size {_number(data)}, and the model's "
            f"{_number(least)} to {_number(most)}."
        )
    if judged.direction:
        sentences.append(
            f"The data differ from their reverse in time {judged.direction:.2g} times as much as "
            "the model's samples do. Leads between series have that effect, and the model has none."
        )
    return sentences


def how_it_was_judged(judged: Judgement, held_out: Judgement | None) -> tuple[str, ...]:
    """Against its own samples, on the half that it was not fitted to, and what it misses."""
    sentences = [
        f"The distance from the data's eigenvalues to the model's is "
        f"{_gaps(judged.equal_time, judged.lagged)}.",
        "It was fitted to the equal-time eigenvalues, so only the match at lag 1 is evidence.",
        *what_is_missed(judged),
    ]
    if held_out is None:
        return (*sentences, "The sample is too short to test the model on a held-out half.")
    sentences.append(
        "Fitted to the first half alone, its distance from the second half, apart from the overall "
        f"level, is {_gaps(held_out.equal_time, held_out.lagged)}."
    )
    pairs = (held_out.equal_time, judged.equal_time), (held_out.lagged, judged.lagged)
    if any(not half.fits and half.ratio > _DRIFT * max(whole.ratio, 1) for half, whole in pairs):
        sentences.append(
            "So the halves differ: these numbers describe the period as a whole, and may not carry "
            "over to another."
        )
    return tuple(sentences)

import re
from pathlib import Path


def test_the_examples_in_the_manual_run_and_agree_with_their_simulation():
    page = Path(__file__).parents[3] / "docs" / "general-models.md"
    blocks = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    printed = []
    exec("\n".join(blocks), {"print": lambda *values: printed.append(values)})
    (shares, curves), (factorised,), (theory, simulated), (stationary,), (tensor,) = printed
    assert 0 < shares[0] < shares[1] < 1
    assert curves == 1
    assert min(factorised, *stationary, tensor) > 0
    assert abs(theory - simulated) < 0.01

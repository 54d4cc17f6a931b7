"""The reader's messages in the words of the data page."""

import pytest

from layouts.data.options import in_labels


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("start and end leave 0 rows.", "“From” and “To” leave 0 rows."),
        ("Correct them, or set decimal or separator.", "or set “Decimal mark” or “Separator”."),
        ('If not, set orientation to "time-in-columns".', "“Orientation” to “time in columns”."),
        ("Set missing, or choose other series.", "Set “Gaps”, or choose other series."),
        ("Choose some with series, start and end.", "with “Series”, “From” and “To”."),
        ("The series cannot be read at its end.", "The series cannot be read at its end."),
    ],
)
def test_keywords_become_labels_and_common_words_stay(said, shown):
    assert in_labels(said).endswith(shown)

"""What a cell holds: a number, a date, a gap or a word."""

"""What pages and figures look like: pure functions that solve nothing."""

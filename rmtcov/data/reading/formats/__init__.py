"""From bytes, or a table in memory, to a grid of cells."""

"""Where the table stands, and how its rows and columns become series."""

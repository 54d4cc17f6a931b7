"""What could mislead in a finished panel, and whether a verdict may be given."""

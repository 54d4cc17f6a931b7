"""From series as they were recorded to series that can be analysed."""

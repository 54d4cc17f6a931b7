"""The explorer page: controls, story, numbers and exports."""

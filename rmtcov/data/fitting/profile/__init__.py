"""The profile: a variance and a memory for each principal component, by indirect inference."""

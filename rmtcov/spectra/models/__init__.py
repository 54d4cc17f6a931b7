"""From a scenario to its law: which nodes the equation gets, and which kind of law solves it."""

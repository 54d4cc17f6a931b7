"""The former names of what is in user_eigenvalues.py."""

from .user_eigenvalues import fit_link as own_link
from .user_eigenvalues import fitted_eigenvalues as own_eigenvalues

__all__ = ["own_eigenvalues", "own_link"]

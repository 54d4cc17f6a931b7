"""`python -m rmtcov.service.precompile` compiles ahead of time, as the image's build does."""

from .preloading import load_analyses, load_solver

if __name__ == "__main__":
    load_solver()
    load_analyses()

"""The simple models, fitted by the generalised method of moments."""

"""Users' own data: read it, test it, fit the models to it and clean its covariance."""

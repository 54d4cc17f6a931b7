"""The nodes of the equation, laid out as the `System` that the solver reads.

Space is the `variances`. Time is three independent things: `memory` gives the power at a frequency,
`weights` the law of W, and `phase` what the estimator multiplies a frequency by. `chains` stands in
for all three where the weights change within one lag. `systems` puts them together.
"""

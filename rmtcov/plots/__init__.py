"""Every Plotly figure, once: for the pages, notebooks, reports and exported scripts.

Figures are plain dicts. This package knows Plotly and not Dash; results reach it through
`rmtcov.plotting`.
"""

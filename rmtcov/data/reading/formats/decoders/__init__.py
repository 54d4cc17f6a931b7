"""Binary formats, decoded in a process of their own with a cap on its memory.

Their libraries are compiled code that trusts the sizes in a file: a damaged workbook can ask for
500 GB, or end the process. This package imports nothing from rmtcov, so that it starts quickly.
`wire` describes what it answers.
"""

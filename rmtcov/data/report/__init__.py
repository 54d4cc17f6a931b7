"""The numbers of the analyses in words, once, for the page, the report, the terminal and JSON."""

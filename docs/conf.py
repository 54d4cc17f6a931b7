"""Settings for Sphinx, which `make docs` runs to turn these pages into a site."""

project = html_title = "rmtcov"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_logo = "../assets/logo.svg"
html_show_copyright = False

myst_heading_anchors = 3  # so that links to a section work both here and in the plain files
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings say it in words
default_role = "literal"  # `name` in a docstring is code, as it is in Markdown
napoleon_use_ivar = True
napoleon_use_rtype = False

"""The methods of `clean`. Nothing is imported here, so that the command's help starts quickly."""

# Each method's one name, in sentences, charts and the page's list.
METHODS = {
    "auto": "Automatic blend",
    "clip": "Eigenvalue clipping",
    "nonlinear": "Nonlinear shrinkage",
    "memory": "Shrinkage with memory",
    "cross-validated": "Cross-validated shrinkage",
    "tree": "Tree of the series",
}

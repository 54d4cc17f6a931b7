"""An npy array as a table."""

import io
import math

import numpy as np

from ...panel import Log, ReadError
from .. import limits
from ..cells.grid import Grid
from ..layout.tables import Table

NPY = b"\x93NUMPY"


def npy_table(data: bytes, log: Log) -> Table:
    """Reads the header and then the raw numbers, so nothing is ever unpickled."""
    stream = io.BytesIO(data)
    try:
        first_version = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0, np.lib.format.read_array_header_2_0
        shape, fortran, dtype = read[0 if first_version else 1](stream)
    except Exception:  # NumPy's header parser lets several kinds of error through.
        raise ReadError("The npy file is damaged: its header cannot be read.") from None
    if dtype.hasobject:
        raise ReadError("The npy file holds pickled objects, which could run code. Save numbers.")
    if dtype.kind not in "fiub" or len(shape) != 2 or min(shape) < 1:
        raise ReadError(
            f"The npy file holds an array of {dtype} with shape {shape}; "
            "it must hold real numbers in two dimensions."
        )
    if len(data) - stream.tell() < (size := math.prod(shape)) * dtype.itemsize:
        raise ReadError("The npy file is damaged: it ends before its array does.")
    limits.check_bytes(8 * size)  # as doubles; the cells count once a part has been chosen
    array = np.frombuffer(data, dtype, size, stream.tell()).reshape(
        shape, order="F" if fortran else "C"
    )
    log.note(f"Read an array of {shape[0]:,} rows and {shape[1]:,} columns.")
    return Table([], Grid.of_columns(np.asarray(array, float), {}), is_bare=True)

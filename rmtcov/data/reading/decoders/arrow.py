"""Parquet and Feather tables."""

import json
import re
from typing import Any

import pyarrow as pa
import pyarrow.dataset
import pyarrow.feather
import pyarrow.parquet
from pyarrow import types

from .wire import Job, Refusal, send, send_table


def decode(job: Job) -> None:
    pa.set_cpu_count(1)  # Each thread's stack counts as memory.
    pa.set_io_thread_count(1)
    table = _parquet(job) if job.data.startswith(b"PAR1") else _feather(job)
    # pandas writes its index last, and under a made-up name if it had none.
    index = json.loads((table.schema.metadata or {}).get(b"pandas", "{}")).get("index_columns", [])
    named = zip(table.column_names, table.columns, strict=True)
    names: list[str] = []
    columns, labels, nested = [], {}, []
    for name, column in sorted(named, key=lambda pair: pair[0] not in index):
        if types.is_nested(column.type) or types.is_binary(column.type):
            nested.append(name)
            continue
        values, texts = _values(column.combine_chunks())
        if texts is not None:
            labels[len(names)] = texts
        names.append(re.sub(r"^__index_level_\d+__$", "", name))
        columns.append(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    if nested:
        send({"note": f"Dropped, as lists, records or bytes: {', '.join(nested[:50])}."})
    if not columns or not table.num_rows:
        raise Refusal.because("The table has no rows of numbers.")
    send_table(names, columns, labels)


def _parquet(job: Job) -> pa.Table:
    layout = pyarrow.parquet.read_metadata(pa.BufferReader(job.data))
    groups = [layout.row_group(k) for k in range(layout.num_row_groups)]
    chunks = [group.column(k) for group in groups for k in range(group.num_columns)]
    job.allow(
        sum(chunk.num_values for chunk in chunks),
        sum(chunk.total_uncompressed_size for chunk in chunks),
    )
    # Text stays a dictionary, or one long name would be copied into every row.
    texts = [column.path for column in layout.schema if column.physical_type == "BYTE_ARRAY"]
    file = pyarrow.parquet.ParquetFile(pa.BufferReader(job.data), read_dictionary=texts)
    return file.read(use_threads=False)


def _feather(job: Job) -> pa.Table:
    if job.data.startswith(b"ARROW1"):  # The first version, FEA1, is never compressed.
        part = pyarrow.dataset.IpcFileFormat().make_fragment(pa.py_buffer(job.data))
        job.allow(part.count_rows(use_threads=False) * len(part.physical_schema))
    table = pyarrow.feather.read_table(pa.BufferReader(job.data), use_threads=False)
    job.check(table.num_rows * table.num_columns, table.nbytes)
    table.validate(full=True)
    return table


def _values(column: Any) -> tuple[Any, list[str] | None]:
    """Numbers; or for dates and text, places in a list of texts."""
    kind = column.type
    if isinstance(kind, pa.BaseExtensionType):
        return _values(column.storage)
    if types.is_duration(kind):
        per_second = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}[kind.unit]
        counts = column.cast(pa.int64()).to_numpy(zero_copy_only=False)
        return pa.array(counts / per_second), None
    numeric = types.is_integer, types.is_floating, types.is_decimal, types.is_boolean, types.is_null
    if any(is_kind(kind) for is_kind in numeric):
        return column, None
    if types.is_timestamp(kind):
        column = column.cast(pa.timestamp("us", kind.tz), safe=False)
    encoded = column.dictionary_encode()
    texts = encoded.dictionary.cast(pa.large_string()).to_pylist()
    return encoded.indices, [re.sub(r"(?<=:\d\d)\.0+(?!\d)", "", text or "") for text in texts]

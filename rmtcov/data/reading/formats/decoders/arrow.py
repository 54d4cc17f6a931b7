"""Parquet and Feather tables."""

import json
import re
from contextlib import suppress
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.dataset
import pyarrow.feather
import pyarrow.parquet

from .columns import encoded
from .wire import Job, Refusal, send, send_table

_NO_CELLS = re.compile(r"binary|list|struct|map<|union")


def decode(job: Job) -> None:
    pa.set_cpu_count(1)  # Each thread's stack counts as memory.
    pa.set_io_thread_count(1)
    table = _parquet(job) if job.data.startswith(b"PAR1") else _feather(job)
    # pandas writes its index last, under a made-up name if it had none, or only describes it.
    index = _index(table.schema)
    columns, left_out = [], []
    for each in (each for each in index if isinstance(each, dict)):
        steps = range(each["start"], each["stop"], each["step"])
        if (each["name"] or steps.start) and len(steps) == table.num_rows:
            columns.append((each["name"] or "", pd.Series(steps)))
    fields = zip(table.schema, table.columns, strict=True)
    for field, column in sorted(fields, key=lambda pair: pair[0].name not in index):
        kind = getattr(field.type, "storage_type", field.type)
        if _NO_CELLS.search(str(kind)):
            left_out.append(field.name)
        else:
            name = re.sub(r"^__index_level_\d+__$", "", field.name)
            columns.append((name, _series(field, column.cast(kind))))
    if left_out:
        send({"note": f"Dropped, as lists, records or bytes: {', '.join(left_out[:50])}."})
    if not columns or not table.num_rows:
        raise Refusal.because("The table has no rows of numbers.")
    values, labels = zip(*(encoded(column) for _, column in columns), strict=True)
    send_table([name for name, _ in columns], list(values), dict(enumerate(labels)))


def _index(schema: pa.Schema) -> list[Any]:
    return json.loads((schema.metadata or {}).get(b"pandas", "{}")).get("index_columns", [])


def _parquet(job: Job) -> pa.Table:
    layout = pyarrow.parquet.read_metadata(pa.BufferReader(job.data))
    groups = [layout.row_group(k) for k in range(layout.num_row_groups)]
    chunks = [group.column(k) for group in groups for k in range(group.num_columns)]
    kept = None
    if job.series and layout.num_rows * layout.num_columns > job.max_cells:
        # Only columns of fractions are left out: any other may hold the time.
        unwanted = {c.path for c in layout.schema if c.physical_type in ("FLOAT", "DOUBLE")}
        unwanted -= {*job.series, *map(str, _index(layout.schema.to_arrow_schema()))}
        kept = [column.path for column in layout.schema if column.path not in unwanted]
        chunks = [chunk for chunk in chunks if chunk.path_in_schema not in unwanted]
    job.check(cells := sum(chunk.num_values for chunk in chunks), choose="series")
    job.allow(cells, sum(chunk.total_uncompressed_size for chunk in chunks))
    # Text stays a dictionary, or one long name would be copied into every row.
    texts = [column.path for column in layout.schema if column.physical_type == "BYTE_ARRAY"]
    file = pyarrow.parquet.ParquetFile(pa.BufferReader(job.data), read_dictionary=texts)
    return file.read(kept, use_threads=False)


def _feather(job: Job) -> pa.Table:
    if job.data.startswith(b"ARROW1"):  # The first version, FEA1, is never compressed.
        part = pyarrow.dataset.IpcFileFormat().make_fragment(pa.py_buffer(job.data))
        job.allow(part.count_rows(use_threads=False) * len(part.physical_schema))
    table = pyarrow.feather.read_table(pa.BufferReader(job.data), use_threads=False)
    job.check(table.num_rows * table.num_columns, table.nbytes)
    table.validate(full=True)
    return table


def _series(field: pa.Field, column: Any) -> pd.Series:
    about = field.metadata or {}
    if about.get(b"ARROW:extension:name") == b"pandas.period":
        freq = json.loads(about[b"ARROW:extension:metadata"])["freq"]
        return pd.Series(
            pd.PeriodIndex.from_ordinals(column.fill_null(-(2**63)).to_numpy(), freq=freq)
        )
    if not getattr(column.type, "tz", None):
        return column.to_pandas(date_as_object=False).infer_objects()
    universal = column.cast(pa.timestamp(column.type.unit)).to_pandas().dt.tz_localize("UTC")
    with suppress(KeyError):  # This system's list of zones may lack it.
        return universal.dt.tz_convert(column.type.tz)
    return universal

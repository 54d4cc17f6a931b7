"""From a path or bytes to the bytes of one table, told apart by content and never by name."""

import gzip
import io
import os
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import IO

from ....text import listed, quoted
from ...panel import Log, ReadError
from .. import limits

Source = str | os.PathLike[str] | bytes | IO[bytes]

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_MAX_NESTING = 3
_DAMAGE = OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error
_PAPERWORK = ("readme", "licen", "metadata", "notes", "citation", "changelog", "copying")
_NOT_TABLES = {".pdf", ".md", ".html", ".json", ".xml", ".png", ".jpg", ".doc", ".docx"}
_UNSUPPORTED = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"7z\xbc\xaf": "a 7z archive",
    **{bytes([0x80, protocol]): "a pickle, which could run code" for protocol in range(2, 6)},
}
_FROM_XARRAY = 'xarray.open_dataset("in.nc")["variable"].to_pandas().to_csv("out.csv")'
# Containers of arrays in any number of dimensions: only their owner knows which is the panel.
_TO_CONVERT = {
    (b"CDF\1", b"CDF\2", b"CDF\5"): f"a NetCDF file. Convert it with {_FROM_XARRAY}",
    (b"\x89HDF",): "an HDF5 or NetCDF-4 file. Convert it with "
    f'numpy.save("out.npy", h5py.File("in.h5")["dataset"]) or {_FROM_XARRAY}',
    (b"MATLAB 7.3",): "a MATLAB 7.3 file, which is HDF5. Convert it with save('out', 'x', '-v7')",
}


def unsupported(what: str) -> ReadError:
    return ReadError(f"This is {what}. Save the table as CSV, as a workbook or as Parquet.")


def unpack(source: Source, member: str | None, log: Log) -> bytes:
    """The bytes of a text table or of a binary format, out of any archive."""
    data = _contents(source)
    for _ in range(_MAX_NESTING + 1):
        try:
            if data.startswith(_GZIP):
                data = _bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
                log.note("Unpacked the gzip file.")
            elif data.startswith(ZIP) and not _is_one_document(data, member):
                data = _from_zip(zipfile.ZipFile(io.BytesIO(data)), member, log)
            else:
                break
        except ReadError:
            raise
        except _DAMAGE as error:
            raise ReadError(f"The archive is damaged or locked: {error}.") from None
    else:
        raise unsupported("an archive inside several other archives")
    if not data:
        raise ReadError("The file is empty.")
    if data[257:262] == b"ustar":
        raise unsupported("a tar archive")
    for magic, what in _UNSUPPORTED.items():
        if data.startswith(magic):
            raise unsupported(what)
    for starts, advice in _TO_CONVERT.items():
        if data.startswith(starts):
            raise ReadError(f"This is {advice}.")
    return data


def _contents(source: Source) -> bytes:
    if isinstance(source, bytes):
        limits.check_bytes(len(source))
        return source
    if not isinstance(source, str | os.PathLike):
        if isinstance(source, io.TextIOBase):
            raise ReadError('The file must be opened in binary mode, with "rb".')
        return _bounded(source)
    try:
        path = os.path.expanduser(source)
        limits.check_bytes(os.path.getsize(path))
        with open(path, "rb") as file:
            return _bounded(file)
    except OSError as error:
        raise ReadError(f"Cannot open {os.fspath(source)}: {error.strerror}.") from None


def _bounded(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    """Reads in pieces, so that an archive that swells is stopped at the limit."""
    whole = io.BytesIO()
    while piece := stream.read(1 << 20):
        whole.write(piece)
        limits.check_bytes(whole.tell())
    return whole.getvalue()


def _is_one_document(data: bytes, member: str | None) -> bool:
    """Whether a zip is a workbook, or an npz file whose arrays belong together."""
    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= set(names):
        return True
    return member is None and len(names) > 1 and all(name.endswith(".npy") for name in names)


def _from_zip(archive: zipfile.ZipFile, member: str | None, log: Log) -> bytes:
    files = [
        name
        for name in archive.namelist()
        if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")
    ]
    if not files:
        raise ReadError("The zip holds no file.")
    log.offers["member"] = files
    tables = [member] if member else [name for name in files if _may_be_table(name)] or files
    if len(tables) > 1 or tables[0] not in files:
        problem = f"no file {quoted(member)}" if member else "several tables"
        raise ReadError(
            f"The zip holds {problem}. Set member to one of: {listed(files, 20, 'or')}.", "member"
        )
    name = tables[0]
    limits.check_bytes(archive.getinfo(name).file_size)
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise unsupported("a zip with an unusual compression method")
    others = [other for other in files if other != name]
    rest = f", and left out {listed(others, 20)}" if others else ""
    log.note(f"Read {name} from the zip{rest}.", member=name)
    return _bounded(archive.open(name))


def _may_be_table(name: str) -> bool:
    path = PurePosixPath(name.lower())
    return path.suffix not in _NOT_TABLES and not path.name.startswith(_PAPERWORK)

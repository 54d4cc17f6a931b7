"""From a path or bytes to the bytes of one table, told apart by content and never by name."""

import gzip
import io
import os
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import IO

from . import limits
from .panel import Log, ReadError, listed, quoted

Source = str | os.PathLike[str] | bytes | IO[bytes]

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_MAX_NESTING = 3
_PAPERWORK = ("readme", "licen", "metadata", "notes", "citation", "changelog", "copying")
_NOT_TABLES = {".pdf", ".md", ".html", ".json", ".xml", ".png", ".jpg", ".doc", ".docx"}
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old (xls) or password-protected workbook",
    b"PAR1": "a Parquet file",
    b"ARROW1": "an Arrow file",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5": "a MATLAB file",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"7z\xbc\xaf": "a 7z archive",
    **{bytes([0x80, protocol]): "a pickle, which could run code" for protocol in range(2, 6)},
}


def unsupported(what: str) -> ReadError:
    return ReadError(f"This is {what}. Save the table as CSV, TSV, xlsx or npy.")


def unpack(source: Source, member: str | None, log: Log) -> bytes:
    """The bytes of a text table, a workbook or an npy array."""
    data = _contents(source)
    for _ in range(_MAX_NESTING + 1):
        try:
            if data.startswith(_GZIP):
                data = _bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
                log.note("Unpacked the gzip file.")
            elif data.startswith(ZIP) and not _is_workbook(data):
                data = _from_zip(zipfile.ZipFile(io.BytesIO(data)), member, log)
            else:
                break
        except ReadError:
            raise
        except (
            OSError,
            EOFError,
            RuntimeError,
            ValueError,
            zipfile.BadZipFile,
            zlib.error,
        ) as error:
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
    return data


def _contents(source: Source) -> bytes:
    if isinstance(source, bytes):
        limits.check_bytes(len(source))
        return source
    if not isinstance(source, str | os.PathLike):
        if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            kind = type(source).__name__
            raise ReadError(f"path must be a path, bytes or a binary file, not a {kind}.")
        return _bounded(source)
    try:
        limits.check_bytes(os.path.getsize(source))
        with open(source, "rb") as file:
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


def _is_workbook(data: bytes) -> bool:
    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= set(names):
        raise unsupported("an xlsb or OpenDocument file")
    return "[Content_Types].xml" in names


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
            f"The zip holds {problem}. Set member to one of: {listed(files, 20)}.", "member"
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

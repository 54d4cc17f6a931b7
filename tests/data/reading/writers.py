"""Tables in the binary formats. xlsb and ods are written out here, for want of a small library."""

import io
import struct

import pytest
import scipy.io

from tests.data.reading.samples import zipped


def saved(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def mat(**variables):
    return saved(lambda file: scipy.io.savemat(file, variables, do_compression=True))


def cells(frame):
    rows = [
        [f"{day:%F}", *row] for day, row in zip(frame.index, frame.values.tolist(), strict=True)
    ]
    return [["Date", *frame.columns], *rows]


def xls(rows):
    book = pytest.importorskip("xlwt").Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    return saved(book.save)


def ods(rows, down=1, across=1):
    """Each row is repeated `down` times, and each number `across` times."""

    def cell(value):
        if isinstance(value, str):
            kind, text = 'office:value-type="string"', f"<text:p>{value}</text:p>"
        else:
            kind, text = f'office:value-type="float" office:value="{value}"', ""
            kind += f' table:number-columns-repeated="{across}"'
        return f"<table:table-cell {kind}>{text}</table:table-cell>"

    start = f'<table:table-row table:number-rows-repeated="{down}">'
    table = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<office:spreadsheet><table:table table:name="Data">{table}'
            "</table:table></office:spreadsheet>",
        }
    )


def xlsb(rows):
    """The records have the numbers that [MS-XLSB] gives them."""

    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind % 128 + 128, kind // 128])
            + bytes([len(body)])
            + body
        )

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if isinstance(value, str):
            return record(6, place + wide(value))
        return record(5, place + struct.pack("<d", value))

    data = b"".join(
        record(0, struct.pack("<I13x", r)) + b"".join(cell(*each) for each in enumerate(row))
        for r, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet = record(156, struct.pack("<II", 0, 1) + wide("r1") + wide("Data"))
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "xl/workbook.bin": sheet + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": '<Relationships><Relationship Id="r1" '
            'Target="worksheets/sheet1.bin"/></Relationships>',
            "xl/worksheets/sheet1.bin": size + record(145) + data + record(146),
        }
    )

"""xlsx, xlsb, xls and ods workbooks."""

import io
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from .wire import Job, Refusal, send


def decode(job: Job) -> None:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(job.data))
    except PasswordError:
        raise Refusal.because("The workbook has a password. Save a copy without one.") from None
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    job.offer(names := [sheet.name for sheet in sheets], "sheets")
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    cells = 0
    for name in [job.part] if job.part else visible or names:
        if name in job.skipped:
            continue
        send({"sheet": name})
        sys.stdout.flush()  # so that it is known which sheet ended the process, if one does
        sheet = book.get_sheet_by_name(name)
        if sheet.end is not None:
            job.check(cells := cells + (sheet.end[0] + 1) * sheet.width)
            for row in sheet.iter_rows():
                send(row)

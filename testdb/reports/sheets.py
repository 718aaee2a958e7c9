"""CSV and XLSX, in which no text becomes a number, a date or a formula."""

import codecs
import csv
import re
from collections.abc import Iterator
from dataclasses import asdict
from tempfile import TemporaryDirectory
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import XlsxFileError

from core.errors import InputError
from core.language import visible
from core.version import VERSION
from testdb.reports.job import Job
from testdb.reports.rows import Sheet, Value, checks_sheet, results_sheet, trace_sheet
from testdb.reports.subject import tally

MAX_SHEET_ROWS = 1_048_575
"""Excel's limit, less the row of titles."""
MAX_CELL = 32_767
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_MISREAD = re.compile(
    rf"""\s*(?:[=+\-@'\#]                                   # a formula, an error value, or the guard itself
    |(?:true|false)\s*$
    |(?=[^\d]*\d)(?:[\d\s.,:/%()$€£+-]|e|[ap]m|{_MONTH})+$)  # a number, a time or a date""",
    re.VERBOSE | re.IGNORECASE,
)
# Excel splits lines at semicolons in much of Europe, so a formula could begin after one.
_AFTER_SEMICOLON = re.compile(r';(?="?[=+\-@])')
_WIDE = {"text": 70, "reason": 60, "title": 50, "expected": 60, "observed": 50, "value": 80, "hex": 36, "clause": 28}
_WIDE |= dict.fromkeys(("execution", "variant", "recording", "comment", "started", "name", "limit", "verdict"), 22)
_WIDE["wall_time"] = 32


def write_csv(job: Job, file: IO[bytes]) -> None:
    sheet = results_sheet(job.subject) if job.options.results else trace_sheet(job)
    file.write(codecs.BOM_UTF8)  # Without it, Excel reads the file in the computer's code page.
    writer = csv.writer(codecs.getwriter("utf-8")(file))
    writer.writerow(sheet.columns)
    writer.writerows(map(_csv_value, row) for row in sheet.rows)


def _csv_value(value: Value) -> Value:
    if isinstance(value, str):
        text = visible(value)
        text = _AFTER_SEMICOLON.sub(";'", text) if ";" in text else text
        return f"'{text}" if _MISREAD.match(text) else text
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6f}" if isinstance(value, float) else value


def write_xlsx(job: Job, file: IO[bytes]) -> None:
    if job.options.results:
        sheets = [results_sheet(job.subject), checks_sheet(job.subject)]
    else:
        _check_size(job)
        sheets = [trace_sheet(job, until=0.9)]
    with TemporaryDirectory(prefix="stmbench-") as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder})
        try:
            for sheet in (*sheets, Sheet("About", ("name", "value"), _about(job))):
                _fill(book, sheet, job)
            book.close()
        except XlsxFileError as error:
            raise OSError(str(error)) from None
        finally:
            for each in book.worksheets():
                each.row_data_fh.close()  # Or else Windows would keep the folder after a failure.


def _check_size(job: Job) -> None:
    spans = job.spans()
    count = sum(len(span) for _, span in spans)
    if count > MAX_SHEET_ROWS and job.filter:
        job.stage(count, 0.1)
        count = sum(len(seqs) for run, span in spans for seqs in job.matches(run, span))
    if count > MAX_SHEET_ROWS:
        raise InputError(
            f"the trace has {count:,} events and a sheet of Excel takes {MAX_SHEET_ROWS:,}: filter it, or use .csv"
        )


def _fill(book: Any, sheet: Sheet, job: Job) -> None:
    page = book.add_worksheet(sheet.name)
    # A cell that is formatted as text stays so when somebody edits it.
    as_text, as_time = book.add_format({"num_format": "@"}), book.add_format({"num_format": "0.000"})
    titles = book.add_format({"bold": True, "bottom": 1})
    for column, title in enumerate(sheet.columns):
        page.set_column(column, column, _WIDE.get(title, max(12, len(title) + 4)))
        page.write_string(0, column, title, titles)
    page.freeze_panes(1, 0)
    line = 0
    for line, row in enumerate(sheet.rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, bool):
                page.write_string(line, column, "yes" if value else "no")
            elif isinstance(value, int | float):
                page.write_number(line, column, value, as_time if isinstance(value, float) else None)
            elif value:
                page.write_string(line, column, _cell_text(value, job), as_text)
    page.autofilter(0, 0, line, len(sheet.columns) - 1)


def _cell_text(value: str, job: Job) -> str:
    text = visible(value)
    if len(text) >= MAX_CELL:
        job.note(f"A text was cut to the {MAX_CELL:,} characters that a cell takes.")
        return text[: MAX_CELL - 1] + "…"
    # XlsxWriter would copy such a text into the file as markup.
    return f"{text} " if text.endswith("</r>") else text


def _about(job: Job) -> Iterator[tuple[Value, ...]]:
    subject = job.subject
    yield "overall verdict", f"{subject.verdict}: {tally(subject.counts) or 'nothing was judged'}"
    yield "simulated", subject.simulated
    yield from ((name.replace("_", " "), value) for name, value in asdict(subject.details).items())
    yield from (("note", text) for text in (*subject.gaps, subject.selection) if text)
    if job.filter and not job.options.results:
        yield "filter", job.filter.text
    yield from (("recording", f"{run.name}, SHA-256 {run.sha256}") for run in subject.runs)
    yield "written by", f"STM Bench {VERSION}, which is not a certified test facility"

"""Bytes of text to rows of cells: the encoding and the separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import charset_normalizer

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.dates import is_numeric_date, is_written_date
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.options import AmbiguityError
from deep_kernel_hedging.tables.vocabulary import words

# In order of precedence: commas and spaces also occur inside numbers and dates.
SEPARATORS = ("\t", ";", "|", ",", "  ", " ")

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1254",
    "cp1253",
    "gb18030",
    "cp932",
    "cp949",
    "big5",
    "mac_roman",
)
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\x1a]")


def decode(content: bytes, encoding: str | None, known: frozenset[str]) -> str:
    """The text of a file, with `\\n` for every line end."""
    encoding = encoding or find_encoding(content, known)
    try:
        text = content.decode(encoding).rstrip("\0")
    except UnicodeError:
        raise AmbiguityError(f"The file is damaged, or is not {encoding} text.", "encoding", "NAME") from None
    if re.search("[\0-\x08\x0e-\x19]", text):
        raise InputError("The file is damaged, or is not CSV, text, Excel or Parquet. Save it again as CSV.")
    text = _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
    if re.match(
        r'\s*(<(!doctype|html|\?xml|table|head|body)|\[?\s*\{\s*"|\[\s*\[|%PDF)', text[:1000], re.IGNORECASE
    ):
        raise InputError("The file is a web page, XML, JSON or PDF, not a table. Download the prices as CSV.")
    return text


def find_separator(text: str) -> str:
    """The separator that leaves a date and a number in the most rows.

    `csv.Sniffer` goes by regularity alone, which title rows and decimal commas defeat.
    """
    head = "\n".join(text[:500_000].split("\n")[:200])
    if declared := re.match(r'"?sep=([\t;|,])', head, re.IGNORECASE):
        return declared[1]
    scores = dict.fromkeys(SEPARATORS, 0)
    for separator in filter(head.__contains__, SEPARATORS):
        with suppress(csv.Error):
            rows = [row[:50] for _, row in islice(_records(head, separator), 200) if len(row) > 1]
            scores[separator] = sum(map(_score, rows))
    # Any true separator wins over spaces unless it explains hardly any rows.
    best = max(scores.values())
    return next(separator for separator in SEPARATORS if scores[separator] >= best * 0.6)


def split_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its line."""
    line, has_quotes = 0, '"' in text
    try:
        for line, row in _records(text, separator):
            swallowed = (part for cell in row if "\n" in cell for part in cell.split("\n")[1:])
            if has_quotes and any(_score(part.split(separator)) > 2 for part in swallowed):
                raise InputError(
                    f"Line {line} opens a quotation that swallows the rows below. Remove the quote."
                )
            yield line, row
    except csv.Error:
        raise InputError(
            f"A cell after line {line} is far too long. Look for a quote that is not closed."
        ) from None


def _score(row: list[str]) -> int:
    """3 for a date and a number, 2 for a date or what may be one, 1 for a number alone."""
    numbers = sum(map(is_number, row))
    if any(map(is_written_date, row)):
        return 3 if numbers else 2
    if numbers > 1 and any(map(is_numeric_date, row)):
        return 3 if all(";" not in cell and "\t" not in cell for cell in row) else 1
    return min(numbers, 1)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator.startswith(" "):
        # A cell is a quotation, or else runs to the next separator; a time stays with its date.
        run = r"\S+(?: \S+)*" if separator == "  " else r"\S+(?: \d\d?:\d\d\S*)?"
        for line, content in enumerate(re.sub("[\xa0\u202f]", "'", text).split("\n"), 1):
            yield line, [_trim(cell) for cell in re.findall(f'"[^"]*"|{run}', content)]
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    for row in reader:
        if len(row) == 1 and separator in row[0] and "\n" not in row[0]:  # A whole row saved as one cell.
            row = next(csv.reader(row, delimiter=separator))
        yield line, [_trim(cell) for cell in row]
        line = reader.line_num + 1


def _trim(cell: str) -> str:
    """Drop padding, and the quotes with which spreadsheets keep a cell as text."""
    return cell.strip().removeprefix('="').strip("'\"").strip()


def find_encoding(content: bytes, header_words: frozenset[str]) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        content.decode()
        return "utf-8"
    # A file of digits gives statistics little to go on, so first try for column names that make sense.
    known = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            labels = re.findall(r"[^\W\d_]+", content.decode(page)[:4096])
            known[page] = len(
                {label for label in labels if not label.isascii() and header_words & set(words(label))}
            )
    if any(known.values()):
        return max(known, key=known.__getitem__)
    if "cp1252" in known and not re.search(rb"[\x80-\xff]{3}", head):
        return "cp1252"
    guess = charset_normalizer.from_bytes(content[:100_000].rpartition(b"\n")[0]).best()
    return guess.encoding if guess else "latin-1"

"""From a file to a table of cells, or to a JSON value. The content decides which."""

import re
from typing import Any

from ..kernel.errors import InputError
from .atomic import FilePath
from .encodings import decode
from .reading import Reading
from .tables import split_text
from .text import parse_json, read_bytes
from .workbooks import read_workbook

# A table's first cell may well be "[draft]".
_JSON_START = re.compile(r"""\s*(\{\s*["'}]|\[\s*[\[{\]])""")


def read_document(path: FilePath, reading: Reading) -> Any:
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, reading.sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Excel file; save it as xlsx or CSV")
    text = decode(data, reading.encoding)
    text = re.sub(r"(?m)^```\w*\r?$", "", text)  # pasted from Markdown
    if (text.strip() and str(path).lower().endswith(".json")) or _JSON_START.match(text):
        return parse_json(text)
    return split_text(text)

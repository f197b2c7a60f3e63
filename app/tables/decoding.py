"""The text of a file, whose encoding may be marked, evident, or in need of a parameter."""

import codecs
import re

from app.tables.cells import quoted
from app.tables.findings import Findings, refusal

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]

# Other code pages, read as Windows-1252, give rare signs or long runs of accents.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÿŒœ€£§©®°±²³µ·ºª«»¼½¾¿¡\xa0\u2018\u2019“”„\u2013—…•™]|[À-ÿ]{4}|[^\x00-\x7f]{5}|[a-z][³¼½¾¿±][a-z]"
)
_ADVICE = 'Save the file as "CSV UTF-8", or set encoding (such as cp1250, cp1251, gbk or mac_roman).'


def decode(body: bytes, encoding: str | None, findings: Findings) -> str:
    encoding = _marked_encoding(body) or encoding
    try:
        return body.decode(encoding or "utf-8").encode().decode()  # the round trip refuses lone surrogates
    except UnicodeDecodeError as error:
        if encoding is None:
            return _as_western(body, error.start, findings)
        raise refusal(
            f"Line {_line_at(body, error.start)} is not in the encoding {encoding}. {_ADVICE}"
        ) from None
    except (LookupError, ValueError):
        raise refusal(f"{quoted(encoding or '')} is not a known encoding. {_ADVICE}", "encoding") from None


def _marked_encoding(body: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if body.startswith(mark):
            return encoding
    for zeros, encoding in ((body[1:16:2], "utf-16-le"), (body[0:16:2], "utf-16-be")):
        if zeros == bytes(8):
            return encoding
    return None


def _as_western(body: bytes, first_accent: int, findings: Findings) -> str:
    """Windows-1252 is what Excel's plain CSV is in western Europe and the Americas."""
    text = body.decode("cp1252", errors="replace")
    partly_utf8 = not body.decode(errors="ignore").isascii()
    odd = _NOT_WESTERN.search(text)
    if odd or partly_utf8:
        line = _line_at(body, odd.start() if odd and not partly_utf8 else first_accent)
        raise refusal(f"Line {line} is not UTF-8, and the file's encoding is unclear. {_ADVICE}", "encoding")
    before = re.split(r"\W", text[max(0, first_accent - 20) : first_accent])[-1]
    after = re.split(r"\W", text[first_accent + 1 : first_accent + 20])[0]
    findings.warn(
        "encoding_assumed",
        f"The file is not UTF-8 and was read as Windows-1252. "
        f"If {quoted(before + text[first_accent] + after)} looks wrong, set encoding.",
        "encoding",
    )
    return text


def _line_at(body: bytes, position: int) -> int:
    return len(body[: position + 1].splitlines())

"""Files as answers, under names that any computer can save."""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.text import slugify

from noiseapp.reports.blocks import Report
from noiseapp.reports.pdf import render_pdf

# File systems take 255 bytes, and a browser adds to a name while it downloads. The end says what the file is.
LONGEST_BYTES, END_BYTES = 200, 40
UNNAMED = "download"
DEVICES = re.compile("con|prn|aux|nul|(com|lpt)[0-9¹²³]")  # Windows refuses these, whatever their extension
EMOJI = range(0x1F300, 0x1FB00)  # some are newer than Python's table of characters
NON_JOINER = "\u200c"  # it parts the words of a Persian compound


def _spelling(letter: str) -> str:
    """Letters, their marks, digits and symbols stay. Controls go, since those of direction can disguise a file."""
    kind = unicodedata.category(letter)
    if letter.isspace() or letter in ("-", NON_JOINER):
        return "-"
    if letter.isascii():
        return letter if letter.isalnum() or letter == "_" else ""
    if kind[0] in "LMN" or kind in ("So", "Sk") or ord(letter) in EMOJI:
        return letter
    return "-" if kind in ("Pd", "Po") else ""


def _shortened(stem: str) -> str:
    """Without its middle, and without parting a letter from its marks."""
    if len(encoded := stem.encode()) <= LONGEST_BYTES:
        return stem
    last_words = encoded[-END_BYTES:].decode(errors="ignore").partition("-")[2]
    cut = len(encoded[: LONGEST_BYTES - END_BYTES].decode(errors="ignore"))
    while cut > 1 and unicodedata.category(stem[cut])[0] == "M":
        cut -= 1
    return f"{stem[:cut].rstrip('-')}-{last_words}".rstrip("-")


def _stem(name: str) -> str:
    spelled = "".join(map(_spelling, unicodedata.normalize("NFC", name.lower())))
    stem = _shortened(re.sub("-+", "-", spelled).strip("-_")) or UNNAMED
    return f"{stem}-file" if DEVICES.fullmatch(stem) else stem


def _disposition(name: str, extension: str) -> dict[str, str]:
    """RFC 6266: a name in ASCII for old programs, and then the true one. Django's own helper gives only one of them."""
    stem, plain = _stem(name), _stem(slugify(name))
    whole = f"; filename*=UTF-8''{quote(stem)}.{extension}" if stem != plain else ""
    return {"Content-Disposition": f'attachment; filename="{plain}.{extension}"{whole}'}


def download(content: bytes | str, content_type: str, name: str, extension: str) -> HttpResponse:
    return HttpResponse(content, content_type, headers=_disposition(name, extension))


def streamed_download(
    parts: Iterable[bytes], size: int, content_type: str, name: str, extension: str
) -> StreamingHttpResponse:
    """With its length stated, a download that is cut short cannot pass for whole."""
    return StreamingHttpResponse(parts, content_type, headers=_disposition(name, extension) | {"Content-Length": size})


def pdf_download(report: Report) -> HttpResponse:
    return download(render_pdf([report]), "application/pdf", f"{report.title} {report.kind}", "pdf")

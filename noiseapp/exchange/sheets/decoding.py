"""The text of a file, whichever encoding it was saved in."""

import codecs
import re
from itertools import islice

from noiseapp.exchange.uploads import refuse_file

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # which begins as UTF-16's does
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp437", "cp850"]
_CODE_PAGES += ["mac_roman", "cp932", "gb18030", "cp949", "cp950"]
# What Western text does not look like: a run of accents, a rare sign, or a sign in the middle of a word.
_NOT_WESTERN = re.compile("[À-ÿ]{4}|[\ufffd¤¦¨¬¯¸ƒ†‡ˆ‰‹›˜‚„]|[a-z][ŠŒŽŸ]|[A-Za-z][¡-¬®-³¹-¿][a-z]")
_CONTROLS = re.compile("[\0-\x08\x0e-\x19]")
_NOT_ASCII = re.compile("[^\0-\x7f]")
_CP1252_BY_SURROGATE = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
_SAMPLE_SIZE = 100_000


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text, and a note if the encoding had to be guessed. Raises InputError."""
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None
    ) or _encoding_without_mark(data[:2000])
    notes = []
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise refuse_file(f"The file is not whole {encoding.upper()} text. It may have been cut short.") from None
        text, how = _decode_by_guess(data.removeprefix(codecs.BOM_UTF8))
        notes = [f"The file was read as {how}. If names look wrong, save it as CSV UTF-8."]
    text = text.rstrip("\0\x1a")
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise refuse_file(
            f"Line {line} holds bytes that are not text. The file is damaged, or is not a CSV file or a workbook."
        )
    return text.replace("\ufeff", "").replace("\u200b", ""), notes


def _encoding_without_mark(start: bytes) -> str:
    """UTF-8 or UTF-16, in which every other byte of a digit or a delimiter is zero."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 8 or min(even, odd) > len(start) / 8:
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_by_guess(data: bytes) -> tuple[str, str]:
    """Text that is not all UTF-8, and how it was read. Rows pasted from another file leave stray bytes in UTF-8."""
    text = data.decode(errors="surrogateescape")
    odd = [found[0] for found in islice(_NOT_ASCII.finditer(text), _SAMPLE_SIZE)]
    if 2 * sum(ord(letter) in _CP1252_BY_SURROGATE for letter in odd) <= len(odd):
        return text.translate(_CP1252_BY_SURROGATE), "UTF-8 with some cp1252 in it"
    encoding = _code_page(data)
    return data.decode(encoding, errors="replace"), f"{encoding}, since it is not UTF-8"


def _code_page(data: bytes) -> str:
    """A detector has little to go on in a table of numbers, so the usual code page stands unless it looks wrong."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_SIZE]
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"

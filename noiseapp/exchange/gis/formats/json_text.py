"""The JSON in a GIS file: one value, or one after another, as in GeoJSON lines and text sequences (RFC 8142)."""

import codecs
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from calc_engine.common.errors import InputError, quoted
from calc_engine.common.fields import one_line
from calc_engine.document.reading import MEGABYTE, check_value_count
from noiseapp.exchange.gis.layer import check_size, input_error

LARGE_BYTES = 100 * MEGABYTE
_BETWEEN = re.compile(r"(?:[\s,\x1e\x1a\0\ufeff]|\\ufeff)*+")
_NOT_ASCII = re.compile(r"[^\0-\x7f]+")


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text, and any warning about it. Raises InputError if it has too many features or values."""
    with suppress(UnicodeDecodeError):
        return _checked_text(data, json.detect_encoding(data), "strict"), []
    return _checked_text(data, "cp1252", "replace"), [
        "Its text is not UTF-8, and was read as Windows-1252. Check names."
    ]


def _checked_text(data: bytes, encoding: str, errors: str) -> str:
    """One emoji makes Python keep four bytes for every character of a text, so a large one is kept narrow."""
    if len(data) <= LARGE_BYTES or encoding.startswith(("utf-16", "utf-32")):
        _check_counts(text := data.decode(encoding, errors))
        return text
    _check_counts(data.decode("latin-1"))  # what is counted is ASCII
    return _escaped_text(data, encoding, errors) or data.decode(encoding, errors)


def _check_counts(text: str) -> None:
    check_size(sum(1 for _ in re.finditer(r'"type"\s*:\s*"Feature"', text)))
    check_value_count(text, "file")


def _escaped_text(data: bytes, encoding: str, errors: str) -> str | None:
    """The same JSON in ASCII, or None if the escapes would make it much longer."""
    chunks = (data[start : start + MEGABYTE] for start in range(0, len(data), MEGABYTE))
    text = ""
    for piece in codecs.iterdecode(chunks, encoding, errors):
        # This grows in place, where a join would hold the text twice.
        text += piece if piece.isascii() else _NOT_ASCII.sub(lambda it: json.dumps(it[0])[1:-1], piece)
        if len(text) > 1.5 * len(data):
            return None
    return text


def values(text: str, on_object: Callable[[dict[str, Any]], Any]) -> Iterator[Any]:
    """Each value, in which each object is what `on_object` makes of it. Raises InputError."""
    decoder = json.JSONDecoder(
        strict=False, object_hook=on_object, parse_constant=lambda word: None if word == "NaN" else word
    )
    at = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            value, at = decoder.raw_decode(text, gap.end())
        except InputError:
            raise
        except json.JSONDecodeError as error:
            where = f"line {error.lineno:,}, column {error.colno:,}"
            is_comment = text.startswith(("#", "//", "/*", "```"), error.pos)
            why = "JSON has no comments or Markdown fences" if is_comment else error.msg.removesuffix(" at")
            raise input_error("file", f"It is not valid JSON, or it is cut short. {why}: {where}.") from None
        except (RecursionError, ValueError):
            raise input_error(
                "file", "It is not GeoJSON: it is nested too deeply, or a number in it is too long."
            ) from None
        yield value


def why_no_features(document: dict[str, Any]) -> InputError:
    """What else a JSON object is."""
    if error := document.get("error"):
        said = error.get("message") or error.get("code") if isinstance(error, dict) else document.get("message", error)
        said = quoted(one_line(str(said)).rstrip("."))
        why = f"It is a server's error reply, and holds no data: {said}. Download it again."
    elif document.get("type") == "Topology":
        why = "It is TopoJSON, which we do not read. Export it as GeoJSON."
    elif document.keys() & {"currentVersion", "capabilities", "operationalLayers", "layerDefinitions"}:
        why = "It describes an ArcGIS map, service or layer, and holds no features. Download the layer's data."
    elif document.keys() & {"count", "objectIds"}:
        why = "It is a server's count or list of ids, and holds no features. Ask for the features themselves."
    elif "status" in document:
        why = f"It is a server's status ({quoted(document['status'])}), not the data. Wait, and download it again."
    elif "sources" in document:
        why = "It is a site document or a map's style, and holds no features."
    else:
        why = "It is JSON, but neither GeoJSON nor Esri's JSON: it has no list of features."
    return input_error("file", why)

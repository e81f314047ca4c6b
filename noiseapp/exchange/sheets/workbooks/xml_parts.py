"""The XML files within a zipped workbook."""

from collections.abc import Callable
from pathlib import PurePosixPath
from xml.parsers import expat

from noiseapp.exchange.archive import Archive

Attributes = dict[str, str]
_MAX_ELEMENTS = 500_000  # of a part that holds no cells
_MAX_DEPTH = 10_000
_CHUNK_BYTES = 1 << 20


def parse_xml(
    archive: Archive,
    path: PurePosixPath,
    on_start: Callable[[str, Attributes], None],
    on_end: Callable[[str], None] | None = None,
    on_text: Callable[[str], None] | None = None,
) -> None:
    """Raises ExpatError, or InputError for the zip."""

    def refuse_doctype(*_: object) -> None:
        raise expat.ExpatError("a workbook has no DOCTYPE")

    parser, depth = expat.ParserCreate(), 0
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = on_start, refuse_doctype
    parser.EndElementHandler, parser.CharacterDataHandler = on_end, on_text
    with archive.open(path) as file:
        while chunk := file.read(_CHUNK_BYTES):
            # Expat takes memory for each open element. Counting the signs is near enough, and needs no handler.
            depth += chunk.count(b"<") - 2 * chunk.count(b"</") - chunk.count(b"/>")
            if depth > _MAX_DEPTH or (b"<" not in chunk and len(chunk) == _CHUNK_BYTES):
                raise expat.ExpatError("a workbook has no such nesting, and no tag or text of a megabyte")
            parser.Parse(chunk)
    parser.Parse(b"", True)


def elements(archive: Archive, path: PurePosixPath) -> list[tuple[str, Attributes]]:
    """Each tag, without its prefix, and its attributes. A part that is missing has none."""
    found: list[tuple[str, Attributes]] = []

    def keep(tag: str, attributes: Attributes) -> None:
        found.append((tag.rpartition(":")[2], attributes))
        if len(found) > _MAX_ELEMENTS:
            raise expat.ExpatError("too many elements")

    if path in archive.paths:
        parse_xml(archive, path, keep)
    return found

"""Typst, called in this process. It gets the content as JSON, so no text is ever read as markup."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
import typst

from noiseapp.paths import ASSETS

# Typst is given the path. Each source given as bytes takes a new file id, and a process has only 65,535 of them.
TEMPLATE = ASSETS / "templates" / "reports" / "report.typ"
# typst-py calls comemo::evict(10) after each compile: all that Typst worked out is kept for ten more compiles.
CACHE_AGE = 10


@cache
def _fonts() -> typst.Fonts:
    """Our own font first. The machine's fonts supply the scripts that it lacks."""
    return typst.Fonts(font_paths=[font_source_sans_pro.font_directory])


def _compile(source: Path | bytes, inputs: dict[str, str], **options: Any) -> bytes:
    compiled = typst.compile(source, font_paths=_fonts(), sys_inputs=inputs, **options)
    assert isinstance(compiled, bytes)
    return compiled


def compile_pdf(content: str, **inputs: str) -> bytes:
    """A tagged PDF of a JSON list of reports. The template says what other `inputs` it takes."""
    return compile_drawable(content, **inputs)[0]


def compile_drawable(content: str, **inputs: str) -> tuple[bytes, str]:
    """The PDF, and the content as it was drawn.

    PDF/UA forbids a character that no font can draw. Such a one is written by its code point instead.
    """
    try:
        return _compile(TEMPLATE, {"content": content, **inputs}, pdf_standards=["ua-1"]), content
    except typst.TypstError:
        missing = _undrawable(sorted(set(re.findall(r"[^\x00-\x7f]", content))))
        content = content.translate({ord(c): f"[U+{ord(c):04X}]" for c in missing})
        return _compile(TEMPLATE, {"content": content, **inputs}, pdf_standards=["ua-1"]), content


def _undrawable(characters: list[str]) -> list[str]:
    source = b'#set document(title: "Test")\n#set text(font: "Source Sans Pro")\n#sys.inputs.content'
    try:
        _compile(source, {"content": "x ".join(characters)}, pdf_standards=["ua-1"])
    except typst.TypstError:
        half = len(characters) // 2
        return _undrawable(characters[:half]) + _undrawable(characters[half:]) if half else characters
    return []


def age_cache(compiles: int) -> None:
    """Makes Typst drop its cached work this many compiles sooner. Compiling nothing is the only way to ask it to."""
    for _ in range(compiles):
        _compile(TEMPLATE, {"content": "[]"}, format="svg")


def compile_png(svg: str, caption: str) -> bytes:
    source = b"""#let it = json(bytes(sys.inputs.content))
    #set page(width: 540pt, height: auto, margin: 12pt)
    #set text(font: "Source Sans Pro", size: 9pt)
    #image(bytes(it.svg), format: "svg", width: 100%)
    #it.caption"""
    return _compile(source, {"content": json.dumps({"svg": svg, "caption": caption})}, format="png", ppi=240)

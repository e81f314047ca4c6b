"""From the bytes of a file or request to checked site documents."""

import json
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from calc_engine.common.errors import MAX_PROBLEMS, InputError, Problem, explain, quoted
from calc_engine.document.site import Site

MEGABYTE = 1024 * 1024
MAX_DOCUMENT_BYTES = MEGABYTE
MAX_DEPTH = 32
MAX_VALUES = 16_000_000  # once read, each can take 90 bytes. A point of a line counts as three.
TOO_LARGE = "A site document may hold at most 1 MB."
TOO_DEEP = f"A site document may be nested at most {MAX_DEPTH} levels deep."

Document = TypeVar("Document", bound=BaseModel)


def read_site(document: object) -> Site:
    """The site that a document of dictionaries and lists describes. Raises InputError."""
    return read_as(Site, document)


def read_as(model: type[Document], document: object) -> Document:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise explain(error, model) from None


def read_json(data: bytes) -> Site | list[Site]:
    """A site, or a list of sites, from JSON in any of its encodings. Raises InputError."""
    return read_json_as(Site, data)


def read_json_as(model: type[Document], data: bytes) -> Document | list[Document]:
    """One document of this model, or a list of them, from JSON. Raises InputError."""
    if len(data) > MAX_DOCUMENT_BYTES and data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"{":
        raise _input_error(TOO_LARGE)
    document = parse_json(data)
    if not isinstance(document, list):
        return _read_within_limits(model, document, len(data))
    sites, problems = [], []
    for index, item in enumerate(document):
        try:
            size = len(json.dumps(item)) if len(data) > MAX_DOCUMENT_BYTES else 0
            sites.append(_read_within_limits(model, item, size))
        except InputError as error:
            problems += [Problem(f"[{index}].{field}".rstrip("."), message) for field, message in error.problems]
            if len(problems) > MAX_PROBLEMS:
                break
    if problems:
        raise InputError(problems)
    return sites


def _input_error(message: str) -> InputError:
    return InputError([Problem("", message)])


def _read_within_limits(model: type[Document], document: object, size: int) -> Document:
    if size > MAX_DOCUMENT_BYTES:
        raise _input_error(TOO_LARGE)
    try:
        return read_as(model, document)
    except InputError:
        # No valid site is deep, so only a refused one needs measuring.
        if _is_deeper_than(document, MAX_DEPTH):
            raise _input_error(TOO_DEEP) from None
        raise


def _is_deeper_than(node: object, levels: int) -> bool:
    if not isinstance(node, dict | list):
        return False
    children = node.values() if isinstance(node, dict) else node
    return levels == 0 or any(_is_deeper_than(child, levels - 1) for child in children)


def without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two values for a key; the writer may have meant either."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise _input_error(f"The key {quoted(key)} is given twice in one object. Keep one of them.")
        found[key] = value
    return found


def has_too_many_values(text: str) -> bool:
    return 3 * text.count("{") + text.count("[") + text.count(",") > MAX_VALUES


def check_value_count(text: str, field: str = "") -> None:
    """Refuse JSON of too many values, with InputError.

    This comes before parsing, since 100 MB of JSON can take twenty times that in memory.
    """
    if has_too_many_values(text):
        why = f"The file has more than the limit of {MAX_VALUES:,} values. Split it, or cut it to the area you need."
        raise InputError([Problem(field, why)])


def parse_json(data: bytes) -> object:
    """The value in JSON of any encoding, as dictionaries and lists. Raises InputError."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise _input_error(f"Line {line} is not UTF-8 or UTF-16 text. Save the file as UTF-8.") from None
    if not text.strip():
        raise _input_error("The document is empty.")
    check_value_count(text)
    try:
        return json.loads(text, object_pairs_hook=without_repeated_keys)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise _input_error(
            f"This is not valid JSON at line {error.lineno}, column {error.colno}: {_syntax_advice(error)}"
        ) from None
    except RecursionError:
        raise _input_error(TOO_DEEP) from None
    except ValueError:  # Python reads no integer of more than 4,300 digits
        raise _input_error("A number in the document has thousands of digits.") from None


def _syntax_advice(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    unfinished = not rest or error.msg.startswith("Unterminated") or not rest.endswith(("}", "]"))
    if unfinished and error.msg != "Extra data" and before.lstrip().startswith(("{", "[")):
        return "it ends too soon, so the file may have been cut short."
    if rest.startswith("```"):
        return "a Markdown fence (```) is not part of JSON. Delete those lines."
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments."
    if rest.startswith(("'", "“", "”", "‘")):
        return 'text needs straight double quotes (").'
    if "trailing comma" in error.msg or (before.endswith(",") and rest.startswith(("}", "]"))):
        return "there is a comma before the closing bracket."
    if error.msg == "Extra data":
        return "more text follows the site. Put several sites in one list: [{...}, {...}]."
    return f"{error.msg.removesuffix(' at').lower()}."

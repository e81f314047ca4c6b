"""What the tables of `pages.py` and `api.py` are written in: a real request, and the evidence that it did its work.

Anywhere in a case, "{sites}" stands for the id of that thing in `world.py`, "{user}" for that of whoever is asking,
and "{new}" for that of the row which `adds` found. A function is called with the `Visit`, and stands for its result.
"""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from io import BytesIO
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from pypdf import PdfReader

from tests.forms import Inputs

RANKS = ["anonymous", "outsider", "reviewer", "editor", "owner"]


@dataclass
class Visit:
    """One request by one user."""

    things: dict
    rank: str
    client: Client
    owners_browser: Client
    values: dict
    url: str = ""
    response: Any = None

    def fill(self, value):
        if callable(value):
            return value(self)
        if isinstance(value, dict):
            return {key: self.fill(it) for key, it in value.items()}
        if isinstance(value, str):
            whole = re.fullmatch(r"\{([\w-]+)\}", value)
            return self.values[whole[1]] if whole else value.format_map(self.values)
        return value

    def is_at_least(self, rank):
        return RANKS.index(self.rank) >= RANKS.index(rank)

    @property
    def content(self):
        """A stream can be read only once."""
        return vars(self.response).setdefault("whole", vars(self.response).get("whole") or self.response.getvalue())

    @property
    def text(self):
        return _text_of(self.content)


@cache
def _text_of(content):
    """Of a page, a workbook, the first page of a PDF, or any other file."""
    if content.startswith(b"%PDF"):
        return " ".join(PdfReader(BytesIO(content)).pages[0].extract_text().split())
    if content.startswith(b"PK"):
        with zipfile.ZipFile(BytesIO(content)) as workbook:
            content = b"".join(map(workbook.read, workbook.namelist()))
    return unescape(content.decode(errors="replace"))


@dataclass
class Evidence:
    """`holds` gets the visit, and what `before` gave just before the request."""

    says: str
    holds: Callable
    before: Callable = lambda visit: None
    status: int | None = None  # that of the response which it reads
    is_effect: bool = False  # whether it is something that outlasts the request


@dataclass
class Case:
    method: str
    rank: str  # the lowest that may do it, or "own" for the one user whose draft, token or job it is
    evidence: tuple[Evidence, ...]
    send: Any = field(default_factory=dict)  # the form or body
    query: dict = field(default_factory=dict)
    at: dict = field(default_factory=dict)  # values for the address, whose id is otherwise that of its first word
    prepare: Callable = lambda visit: None
    tried_by: list[str] | None = None  # by default everyone, but a public route only someone who is not signed in

    def __post_init__(self):
        self.tried_by = self.tried_by or (RANKS[:1] if self.rank == "anonymous" else RANKS)
        self.lowest_rank = "owner" if self.rank == "own" else self.rank
        [self.status] = {it.status for it in self.evidence} - {None}
        self.has_effect = any(it.is_effect for it in self.evidence)


def _method(name):
    return lambda rank, *evidence, **more: Case(name, rank, evidence, **more)


get, post, patch, delete = map(_method, ["GET", "POST", "PATCH", "DELETE"])


def form(page=None, **answers):
    """The form as the owner's browser gets it, at `page` or at the case's own address, with these answers."""

    def filled(visit):
        inputs = Inputs(visit.owners_browser.get(visit.fill(page) or visit.url).text)
        assert set(answers) <= inputs.names, f"{visit.url} has no field {set(answers) - inputs.names}"
        return inputs.values | visit.fill(answers)

    return filled


def button(page, name):
    """The first button of that name on a page, as the owner's browser gets it."""
    return lambda visit: {
        name: re.search(f'name="{name}" value="([^"]+)"', visit.owners_browser.get(visit.fill(page)).text)[1]
    }


def file(name, content):
    return lambda visit: SimpleUploadedFile(name, visit.fill(content))


def shows(*texts, status=200):
    return Evidence(f"shows {texts}", lambda visit, _: all(visit.fill(it) in visit.text for it in texts), status=status)


def shows_from(rank, text):
    """To that rank and those above it, and to nobody else."""
    return Evidence(f"shows {text} from {rank}", lambda visit, _: (text in visit.text) == visit.is_at_least(rank))


def pdf(*texts):
    page = shows(*texts)
    return Evidence(
        f"is a PDF that {page.says}",
        lambda visit, _: visit.response.getvalue().startswith(b"%PDF") and page.holds(visit, None),
        status=200,
    )


def gives(status=200, /, **fields):
    """A JSON object with these among its fields."""

    def holds(visit, _):
        return not fields or visit.fill(fields).items() <= visit.response.json().items()

    assert fields or status == 204
    return Evidence(f"gives {fields}", holds, status=status)


def goes_to(address):
    return Evidence(f"goes to {address}", lambda visit, _: visit.response.url == visit.fill(address), status=302)


def effect(says, holds):
    """Something that was not so before the request, and is so after it."""
    return Evidence(says, lambda visit, before: holds(visit) and not before, holds, is_effect=True)


def adds(model, count=1, **fields):
    def ids(visit):
        return set(model._base_manager.filter(**visit.fill(fields)).values_list("pk", flat=True))

    def holds(visit, before):
        new = ids(visit) - before
        visit.values.setdefault("new", min(new, default=None))
        return len(new) == count

    return Evidence(f"adds {count} {model.__name__} with {fields}", holds, ids, is_effect=True)


def _is_stored(visit, name, /, **fields):
    thing = visit.things[name]
    return type(thing)._base_manager.filter(pk=thing.pk, **visit.fill(fields)).exists()


def changes(name, /, **fields):
    return effect(f"changes {name} to {fields}", lambda visit: _is_stored(visit, name, **fields))


def removes(name):
    return effect(f"removes {name}", lambda visit: not _is_stored(visit, name))

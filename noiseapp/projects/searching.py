"""Finding things by their words, and putting sites in order, alike on SQLite and PostgreSQL.

SQLite knows the letter case of ASCII alone, and PostgreSQL that of its locale. So a search spells out each letter's
forms in a regular expression, which both read in the same way.
"""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import Any

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Lower

from calc_engine.common.fields import one_line

LONGEST_SEARCH = 100
ACCENTS = "[\u0300-\u036f]"  # of Latin, Greek and Cyrillic. The marks of other scripts are vowels or tones.
LAST_CASED = 0x1E943  # Adlam's last letter


def _bare(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(ACCENTS, "", unicodedata.normalize("NFD", text)))


def _folded(letter: str) -> str:
    """What it is without its case and accents. Going by way of the capital joins Turkish ı to i, and ß to ss."""
    return _bare(letter).upper().casefold()


@cache
def _forms() -> dict[str, str]:
    """The other letters that fold to each."""
    forms: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(LAST_CASED + 1)):
        if letter.lower() != letter.upper() and (folded := _folded(letter)) != letter:
            forms[folded] += letter
    return dict(forms)


def _spellings(folded: str) -> str:
    """A pattern for one letter, or for several that one letter can stand for."""
    others = _forms().get(folded, "")
    if len(folded) > 1:
        return f"(?:{''.join(map(_spellings, folded))}{f'|[{others}]' if others else ''})"
    return f"[{folded}{others}]{ACCENTS}*" if others else re.escape(folded)


def _pattern(word: str) -> str:
    parts = re.findall("(?i)ss|.", re.sub(ACCENTS, "", word))
    return "".join(_spellings(_folded(part) if part.lower() != part.upper() else part) for part in parts)


def matching(things: QuerySet, search: str, *fields: str) -> QuerySet:
    """Those that hold every word of the search in one of the fields, whatever its letter case and accents."""
    candidates = things.order_by()
    for word in set(one_line(search).split()):
        found = candidates.filter(Q(*((f"{field}__regex", _pattern(word)) for field in fields), _connector=Q.OR))
        things = things.filter(pk__in=found.values("pk"))  # once each, however many of its sources match
    return things


class _Alphabetical(Lower):
    def as_sqlite(self, compiler: Any, connection: Any, **more: Any) -> Any:
        connection.ensure_connection()
        if getattr(connection, "has_alphabetical", None) is not connection.connection:
            connection.connection.create_function("alphabetical", 1, lambda name: _bare(name).casefold())
            connection.has_alphabetical = connection.connection
        return self.as_sql(compiler, connection, function="alphabetical", **more)


_NAME = _Alphabetical("name")
# Each ends with the id, so that no site is on two pages or on none.
SITE_ORDERS: dict[str, tuple[Any, ...]] = {
    "id": ("pk",),
    "-id": ("-pk",),
    "name": (_NAME.asc(), "pk"),
    "-name": (_NAME.desc(), "-pk"),
    "ldn": (F("ldn").asc(nulls_last=True), "pk"),
    "-ldn": (F("ldn").desc(nulls_last=True), "pk"),
}

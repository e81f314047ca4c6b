"""California's Community Noise Equivalent Level: Ldn with the evening counted three times."""

from collections.abc import Sequence

from calc_engine.common.decibels import add_levels
from calc_engine.common.source import SourceResult
from calc_engine.common.text import amount_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.document.site import Site

NOTES = (
    "Change = 10 log((1 + 2e + 9n) / (1 + 9n)), with the evening and night shares as fractions, for each group of "
    "trains or flights apart. The evening takes at most what the night leaves. Measured hours from 7 to 10 p.m. count "
    "three times. Where nothing is known of the evening, CNEL is taken as Ldn.",
)


def add_cnel(site: Site, evening_pct: float, heard: Sequence[SourceResult]) -> tuple[float | None, Worksheet]:
    """The site's CNEL and its worksheet.

    It also sets the CNEL of each result in `heard`: the site's sources, then any background.
    """
    rows = []
    for index, result in enumerate(heard):
        source = site.sources[index] if index < len(site.sources) else None
        result.cnel = source.cnel(site.setting, evening_pct) if source else result.ldn
        share_pct = source.evening_share_pct(evening_pct) if source else None
        change_db = None if result.cnel is None or result.ldn is None else result.cnel - result.ldn
        values = [result.ldn, None if share_pct is None else amount_text(share_pct, "%"), change_db, result.cnel]
        rows.append(Row(str(index + 1), result.name, "dB", "", values))
    ldn, cnel = add_levels([result.ldn for result in heard]), add_levels([result.cnel for result in heard])
    rows.append(Row(str(len(rows) + 1), "Total at the site", "dB", "Added", [ldn, None, None, cnel], total=True))
    return cnel, Worksheet("CNEL", "FHWA course, other descriptors", ["Ldn", "Evening", "Change", "CNEL"], rows, NOTES)

"""Changes that an import offers to make to a file's data, and makes only once the user agrees.

Each has one name, which is the value of the commands' `--fix` and of the API's `fix`, and a button in the browser.
"""

from collections.abc import Iterable

from calc_engine.common.errors import InputError, Problem, quoted, suggest

CLOSE_LINES = "close-lines"
SPLIT_COUNTS = "split-counts"
KEEP_COUNTS = "keep-counts"
LATEST_YEAR = "latest-year"
SKIP_DUPLICATES = "skip-duplicates"
REPLACE_EARLIER = "replace-earlier"
# What each does, as the words on its button.
FIXES = {
    CLOSE_LINES: "Close the open lines",
    SPLIT_COUNTS: "Give each carriageway half of the count",
    KEEP_COUNTS: "Keep the counts, since each is of one direction",
    LATEST_YEAR: "Use only the latest year",
    SKIP_DUPLICATES: "Leave out the duplicates",
    REPLACE_EARLIER: "Replace the earlier import",
}
API_FLAG = "fix="
_OPPOSITES = [(SPLIT_COUNTS, KEEP_COUNTS)]


def check_fixes(names: Iterable[str]) -> None:
    """Raises InputError for a name that is not known, and for two that contradict each other."""
    names = sorted(names)
    for name in names:
        if name not in FIXES:
            raise InputError([Problem("fix", f"The fix cannot be {quoted(name)}. {suggest(name, FIXES)}")])
    for one, other in _OPPOSITES:
        if one in names and other in names:
            raise InputError([Problem("fix", f"Choose one: “{FIXES[one]}” or “{FIXES[other]}”.")])


def advice(names: Iterable[str], flag: str) -> str:
    """A sentence for each fix, with a space before it. `flag` goes before its name, as "--fix " does."""
    return "".join(f" To {FIXES[name][0].lower()}{FIXES[name][1:]}, add {flag}{name}." for name in names)

"""`daynight batch`. Its readers are imported only when it runs."""

import argparse
import sys
from pathlib import Path
from typing import Any

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.commands import FIX_FLAG, CommandError, read_file
from noiseapp.commands.output import write_files

_DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", metavar="TABLE", help="CSV or a workbook, with a row for each source")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write CSV there, or xlsx if it ends in .xlsx")
    parser.add_argument("--skip-bad", action="store_true", help="list bad rows, and leave their sites out")
    pairs: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
    parser.add_argument("--field", metavar="OURS=THEIRS", help="take a field from a column: adt=AADT", **pairs)
    parser.add_argument("--set", metavar="OURS=VALUE", help="fill what is missing: ground=soft", **pairs)
    parser.add_argument("--fix", metavar="NAME", help="agree to a fix that a message offers", **pairs)
    parser.add_argument("--sheet", metavar="NAME", help="which one, in a workbook that has several")
    parser.add_argument(
        "--decimal", choices=list(_DECIMAL_MARKS), help="the decimal mark, where the file does not show it"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from noiseapp.exchange.sheets import results, sites, writing

    fields, values = _parse_pairs("--field", options.field), _parse_pairs("--set", options.set)
    data = read_file(options.table)
    if options.out and options.table != "-" and options.out.exists() and options.out.samefile(options.table):
        raise CommandError("--out names the table itself, which would be lost. Choose another file.")
    try:
        table = sites.open_table(data, fields, options.sheet)
        found = sites.read_sites(table, fields, values, _DECIMAL_MARKS.get(options.decimal), frozenset(options.fix))
    except InputError as error:
        raise CommandError("\n".join(_with_advice(it, options.table) for it in error.problems)) from None
    lines = [*found.warnings, *(it.with_advice(FIX_FLAG) for it in found.findings), *map(str, found.bad)]
    if found.bad:
        if not options.decimal and any(" could mean " in it.message for it in found.bad):
            lines.append("To say which the decimal mark is, add --decimal point or --decimal comma.")
        lines.append(f"{len(found.bad):,} of {found.rows:,} rows cannot be used.")
        if not found.sites:
            raise CommandError("\n".join([*lines, "No site is left to assess."]))
        if not options.skip_bad:
            raise CommandError("\n".join([*lines, "To assess the other sites without theirs, add --skip-bad."]))
        lines[-1] += f" Sites left out: {found.skipped:,}. Sites assessed: {len(found.sites):,}."
    sys.stderr.writelines(f"{line}\n" for line in lines)
    rows = (results.result_of(it.site, [*it.warnings, *it.notes]) for it in found.sites)
    if options.out and options.out.suffix.lower() == ".xlsx":
        _write(writing.xlsx_bytes(results.HEADINGS, rows), options.out)
    else:
        _write(writing.csv_text(results.HEADINGS, rows, decimals=2).encode(errors="replace"), options.out)


def _write(content: bytes, path: Path | None) -> None:
    if path is None:
        sys.stdout.buffer.write(content)  # UTF-8, whatever the terminal's code page
    else:
        write_files({path: content})


def _parse_pairs(flag: str, texts: list[str]) -> dict[str, str]:
    """A flag's NAME=VALUE texts by name. `--field name=` takes no column, not even the one of that name."""
    found: dict[str, str] = {}
    for text in texts:
        key, sign, value = (part.strip() for part in text.partition("="))
        if not (key and sign and (value or flag == "--field")):
            raise CommandError(f"{flag} takes NAME=VALUE, with no space around the sign, not {quoted(text)}.")
        if found.setdefault(key.lower(), value) != value:
            raise CommandError(f"{flag} gives {key} twice.")
    return found


def _with_advice(problem: Problem, file: str) -> str:
    key, message = problem
    if key == "file":
        return f"{file}: {message}"
    if " is missing. " in message:
        return f"{problem} Add --field {key}=COLUMN or --set {key}=VALUE."
    if message.startswith("The column"):
        return f"{problem} Add --field {key}=COLUMN to use a column for it, or --field {key}= to use none."
    return str(problem)

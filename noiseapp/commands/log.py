"""`daynight log`. Its readers are imported only when it runs."""

import argparse
import json

from calc_engine.common.errors import InputError, Problem
from noiseapp.commands import CommandError, read_file

_DAY_FIRST = {"month-first": False, "day-first": True}
_ARE_ENDS = {"starts": False, "ends": True}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, text, xlsx, xls or ods, or - for standard input")
    parser.add_argument("--column", metavar="NAME", help="the column of levels, by its heading or its letter")
    parser.add_argument("--sheet", metavar="NAME", help="which one, in a workbook that has several")
    parser.add_argument("--dates", choices=list(_DAY_FIRST), help="their order, where the file does not show it")
    parser.add_argument("--times", choices=list(_ARE_ENDS), help="whether each is when its sample began or ended")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from noiseapp.exchange.measurements import read_log

    try:
        log = read_log(
            read_file(options.file),
            _DAY_FIRST.get(options.dates),
            column=options.column,
            sheet=options.sheet,
            times_are_ends=_ARE_ENDS.get(options.times),
        )
    except InputError as error:
        raise CommandError("\n".join(_with_advice(it, options) for it in error.problems)) from None
    levels = {"leq": log.leq, "l10": log.l10, "l50": log.l50, "l90": log.l90, "ldn": log.ldn}
    rounded = {name: None if level is None else round(level, 2) for name, level in levels.items()}
    print(json.dumps(rounded | {"notes": [*log.notes, *log.gaps]}, indent=2))


def _with_advice(problem: Problem, options: argparse.Namespace) -> str:
    if problem.field == "day_first":
        advice = "" if options.dates else " Add --dates month-first or --dates day-first."
        return f"--dates: {problem.message}{advice}"
    if problem.field == "column":
        advice = " To read one of its columns anyway, add --column NAME."
        return f"--column: {problem.message}" if options.column else f"{options.file}: {problem.message}{advice}"
    return f"{options.file}: {problem.message}" if problem.field == "file" else str(problem)

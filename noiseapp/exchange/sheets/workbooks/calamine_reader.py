"""The child process in which calamine reads a workbook. It imports nothing else of Daynight's, and so starts quickly.

It is sent the file and answers with the sheets. For each index that it is then sent, it answers with that sheet.
"""

import pickle
import sys
from contextlib import suppress

MAX_MEMORY_BYTES = 2**31
MAX_CPU_SECONDS = 120
OUT_OF_MEMORY = 3  # an exit status


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_DATA: MAX_MEMORY_BYTES, resource.RLIMIT_CPU: MAX_CPU_SECONDS, resource.RLIMIT_CORE: 0}
        for kind, limit in limits.items():
            with suppress(ValueError, OSError):  # a lower one is already set, or the system has none of this kind
                resource.setrlimit(kind, (limit, resource.getrlimit(kind)[1]))


def _answer(content: object) -> None:
    pickle.dump(content, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def main() -> None:
    from io import BytesIO

    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _answer("started")
    _limit_resources()
    book = CalamineWorkbook.from_filelike(BytesIO(pickle.load(sys.stdin.buffer)))
    sheets = [(index, it) for index, it in enumerate(book.sheets_metadata) if it.typ == SheetTypeEnum.WorkSheet]
    _answer([(index, it.name, it.visible == SheetVisibleEnum.Visible) for index, it in sheets])
    while True:
        sheet = book.get_sheet_by_index(pickle.load(sys.stdin.buffer))
        _answer((sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or []))


if __name__ == "__main__":
    try:
        main()
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)

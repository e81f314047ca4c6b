"""The questions of an import: what each column of the table is, and values for what it lacks."""

from typing import Any

from calc_engine.common.errors import Problem
from noiseapp.exchange.sheets import headings
from noiseapp.exchange.sheets.columns import TYPES, Column, columns, required
from noiseapp.exchange.sheets.grid import text_of
from noiseapp.exchange.sheets.mapping import draft_plan
from noiseapp.exchange.sheets.table import Table
from noiseapp.pages.import_fixes import StepWithFixes
from noiseapp.questions.fields import Question, Select, Text, Tick
from noiseapp.questions.step import Answers

AS_FOUND, NOT_USED = "auto", "-"
MOST_ASKED = 200  # columns past these are read by their headings alone
SAMPLED_ROWS, SAMPLE_LENGTH = 200, 24
_ALWAYS_ASKED = ("ground", "type", "distance_ft", "adt", "speed_mph", "night_pct", "heavy_truck_pct")
_MARKS = {AS_FOUND: "As the file shows", ".": "A point: 1,250.5", ",": "A comma: 1.250,5"}


def _label(column: Column) -> str:
    """The key comes first, so that a narrow list cannot cut off the unit."""
    rare_unit = f" ({column.other_unit})" if column.other_unit and column.key == column.target else ""
    return f"{column.key}{rare_unit}: {column.title}"


class SheetStep(StepWithFixes):
    """Its fields are made from the table: `column_0` for its first column, and `value_adt` for a value."""

    def __init__(self, answers: Answers, table: Table) -> None:
        self.table = table
        self.places = range(min(len(table.headings), MOST_ASKED))
        super().__init__(answers)

    def adapt(self) -> None:
        offered = {key: _label(it) for key, it in columns().items() if it.group < 2}
        kind = self.answers.get("value_type", "")
        plan = draft_plan(self.table, self.chosen_fields(), {"type": kind} if kind in TYPES else {})
        in_doubt = {problem.field for problem in plan.problems}
        taken = {place: column for column, place in plan.taken.values()}
        questions: dict[str, Question] = {}
        for place in self.places:
            name, likely = f"column_{place}", self._likely(place)
            if self.answers.get(name, AS_FOUND) != AS_FOUND:
                first = "Go by its heading"
            elif likely and likely.target in in_doubt:
                first = "Choose…"
            else:
                first = _label(taken[place]) if place in taken else "Not used"
            options = {AS_FOUND: first, NOT_USED: "Leave this column out"} | offered
            questions[name] = Select(self.table.headings[place], options, hint=self._sample(place))
        more = [key for it in (required(kind) if kind in TYPES else []) for key in columns() if _is_part(key, it)]
        for key in dict.fromkeys([*_ALWAYS_ASKED, *more, *(it for it in plan.taken if columns()[it].bounds)]):
            questions[f"value_{key}"] = self._value_question(columns()[key])
        questions["decimal_mark"] = Select("Decimal mark", _MARKS)
        for name, question in questions.items():
            if isinstance(question, Select) and not self.answers.get(name):
                self.answers[name] = AS_FOUND
        questions["skip_bad"] = Tick("Import without the sites that have a bad row")
        self.fields.update(questions | self.fix_questions())

    def _value_question(self, column: Column) -> Question:
        if column.key == "type":
            labels = {kind: f"{model.method} ({kind})" for kind, model in TYPES.items()}  # type: ignore[attr-defined]
            return Select("Type of source", {AS_FOUND: "A road, by the Direct method"} | labels)
        if column.labels:
            return Select(column.title, {AS_FOUND: "No value"} | column.labels)
        return Text(f"{column.title} ({column.key})", optional=True)

    def _sample(self, place: int) -> str:
        cells = (text_of(row.cells[place])[:SAMPLE_LENGTH] for row in self.table.rows[:SAMPLED_ROWS])
        return " · ".join(list(dict.fromkeys(filter(None, cells)))[:3]) or "Empty in the first rows"

    def _match(self, place: int) -> headings.Match | None:
        kind = self.answers.get("value_type", "")
        return headings.match(self.table.headings[place], {kind} if kind in TYPES else set(TYPES))

    def _likely(self, place: int) -> Column | None:
        found = self._match(place)
        return found.column if found else headings.meant(self.table.headings[place])

    def _choice(self, place: int) -> str:
        return self.answers.get(f"column_{place}") or AS_FOUND

    def check(self) -> None:
        seen: dict[str, int] = {}
        for place in self.places:
            if (column := columns().get(self._choice(place))) and seen.setdefault(column.target, place) != place:
                other = self.table.headings[seen[column.target]]
                self.add_error(f"column_{place}", f"“{other}” is already the column for {column.target}. Choose one.")

    def chosen_fields(self) -> dict[str, str]:
        """Only what differs from reading the headings."""
        names = self.table.headings
        fields = {self._choice(place): names[place] for place in self.places if self._choice(place) in columns()}
        decided = {columns()[key].target for key in fields}
        for place in self.places:
            if self._choice(place) == NOT_USED and (likely := self._likely(place)) and likely.target not in decided:
                decided.add(likely.target)
                rivals = (
                    (found.column.key, names[other])
                    for other in self.places
                    if self._choice(other) == AS_FOUND and (found := self._match(other))
                    if found.column.target == likely.target
                )
                fields.update([next(rivals, (likely.target, ""))])
        return fields

    def chosen_values(self) -> dict[str, str]:
        given = {name: text for name, text in self.cleaned_data.items() if text and text != AS_FOUND}
        return {name.removeprefix("value_"): text for name, text in given.items() if name.startswith("value_")}

    def chosen_mark(self) -> str | None:
        return None if self.answers["decimal_mark"] == AS_FOUND else self.answers["decimal_mark"]

    def claim(self, problem: Problem) -> bool:
        name = f"value_{problem.field}"
        if problem.message.startswith("The column"):
            about = (it for it in self.places if (likely := self._likely(it)) and likely.target == problem.field)
            name = f"column_{next(about, '')}"
        if name in self.fields:
            self.add_error(name, problem.message)
        return name in self.fields

    def names(self) -> dict[str, Any]:
        """The fields of each part of the page, as the `questions` tag takes them."""
        return {part: " ".join(it for it in self.fields if it.startswith(part)) for part in ("column", "value")}


def _is_part(key: str, name: str) -> bool:
    column = columns()[key]
    return column.path[0] == name and not column.group and not column.other_unit

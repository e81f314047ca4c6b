"""A step that asks the same questions of each of several things, with buttons to add and remove one."""

import re
from collections.abc import Mapping
from typing import Any, ClassVar

from calc_engine.common.errors import Problem
from noiseapp.questions.fields import Question
from noiseapp.questions.step import Answers, Step, Values


def changes_a_list(action: str) -> bool:
    return action.startswith(("add-", "remove-"))


class ListStep(Step):
    """A row's fields are named as `day_2`. The number of rows is one of the answers."""

    key: ClassVar[str]  # of the list in the document
    noun: ClassVar[str]
    least: ClassVar[int] = 1
    most: ClassVar[int]

    def row_questions(self) -> dict[str, Question]:
        """New fields for one row, with paths within it."""
        raise NotImplementedError

    @property
    def count_field(self) -> str:
        return f"{self.key}_count"

    def _count_in(self, answers: Mapping[str, Any]) -> int:
        text = str(answers.get(self.count_field, ""))
        return min(max(int(text) if re.fullmatch("[0-9]{1,3}", text) else 0, self.least), self.most)

    def adapt(self) -> None:
        self.count = self._count_in(self.answers)
        for row in range(1, self.count + 1):
            for name, question in self.row_questions().items():
                question.row, question.path = row, question.path and f"{self.key}.{row - 1}.{question.path}"
                question.when = question.when and (f"{question.when[0]}_{row}", question.when[1])
                question.set_title(f"{question.title}, {self.noun} {row}" if self.count > 1 else question.title)
                self.fields[f"{name}_{row}"] = question
                if question.initial is not None and not self.answers.get(f"{name}_{row}"):
                    self.answers[f"{name}_{row}"] = question.initial

    def values(self) -> Values:
        values = super().values()
        return values | {self.key: list(values.get(self.key, {}).values())}

    def answers_for(self, values: Values) -> Answers:
        rows = values.get(self.key, [])
        count = {self.count_field: str(len(rows))}
        numbered = values | {self.key: {str(place): row for place, row in enumerate(rows)}}
        return Step.answers_for(type(self)(self.answers | count, self.units), numbered) | count

    def claim(self, problem: Problem) -> bool:
        return super().claim(problem._replace(field=re.sub(r"\[(\d+)\]", r".\1", problem.field)))

    def typed_in(self, posted: Mapping[str, Any]) -> Answers:
        typed, action = super().typed_in(posted), posted.get("action", "")
        rows = [row for row in range(1, self.count + 1) if action != f"remove-{self.key}-{row}"]
        count = len(rows) + 1 if action == f"add-{self.key}" else len(rows)
        for name in self.row_questions():
            texts = [typed[f"{name}_{row}"] for row in rows] + [""]
            typed |= {f"{name}_{row}": text for row, text in enumerate(texts, 1)}
        return typed | {self.count_field: str(count)}

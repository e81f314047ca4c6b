"""On the page of an import, a button agrees to a fix. It then shows as a ticked box, so that it can be undone."""

from collections.abc import Iterable

from noiseapp.exchange.fixes import FIXES
from noiseapp.questions.fields import Question, Tick
from noiseapp.questions.step import Step


def _field(fix: str) -> str:
    return f"fix_{fix}"


def fix_buttons(fixes: Iterable[str]) -> list[tuple[str, str]]:
    """The name and the words of each button."""
    return [(_field(fix), FIXES[fix]) for fix in fixes]


class StepWithFixes(Step):
    def fix_questions(self) -> dict[str, Question]:
        return {name: Tick(words) for name, words in fix_buttons(FIXES)}

    def agreed_fixes(self) -> frozenset[str]:
        return frozenset(fix for fix in FIXES if self.answers.get(_field(fix)))

    def agreed_fix_fields(self) -> str:
        """As the `questions` tag takes them."""
        return " ".join(map(_field, sorted(self.agreed_fixes())))

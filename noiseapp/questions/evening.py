"""A source's own evening share, which is asked only in a project that uses CNEL."""

from calc_engine.sources.counts import Counted
from noiseapp.questions.fields import Number
from noiseapp.questions.step import Answers, Step

HAS_CNEL = "has_cnel"  # among the answers, though it is the project that gives it
MOST_PCT = 80  # leaves room for any typical night share


def about_cnel(*evening_shares: float | None) -> Answers:
    return {HAS_CNEL: "yes"} if any(share is not None for share in evening_shares) else {}


def evening_question() -> Number:
    hint = "From 7 to 10 p.m., for CNEL. Leave it empty to use the project’s share."
    return Number(
        "What share is in the evening?", Counted, "evening_pct", hint=hint, optional=True, within=(0, MOST_PCT)
    )


class EveningStep(Step):
    slug = "evening"
    title = "How much of it is in the evening?"

    evening = evening_question()

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return bool(answers.get(HAS_CNEL)) and answers["type"] != "known_level"

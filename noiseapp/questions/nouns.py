"""The nouns from which the questions and drawings that roads and railways share are built."""

from collections.abc import Mapping
from typing import NamedTuple


class LineNouns(NamedTuple):
    noun: str
    nearest_lane: str
    nearest_edge: str
    traffic: str

    @property
    def is_track(self) -> bool:
        return self == TRACK


ROAD = LineNouns("road", "the nearest lane", "the nearest edge of the road", "the traffic")
TRACK = LineNouns("track", "the track", "the track", "the trains")


def nouns_for(answers: Mapping[str, str]) -> LineNouns:
    return TRACK if answers.get("type", "").startswith("rail") else ROAD

from noiseapp.projects.models.maps import Feature, Layer, MapScenario, delete_features
from noiseapp.projects.models.sites import (
    Change,
    Measurement,
    Project,
    Restorable,
    Roadway,
    Scenario,
    Site,
    Source,
    Stored,
)
from noiseapp.projects.models.teams import Comment, Event, Member, Role

__all__ = [
    "Change", "Comment", "Event", "Feature", "Layer", "MapScenario", "Measurement", "Member", "Project",
    "Restorable", "Roadway", "Role", "Scenario", "Site", "Source", "Stored", "delete_features",
]  # fmt: skip

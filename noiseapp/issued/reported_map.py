"""The map's part in a project's report."""

from calc_engine import InputError
from calc_engine.common.text import level_text
from noiseapp.maps import points, results, runs, scenes
from noiseapp.maps.models import Run
from noiseapp.reports.blocks import Block, Bullets, Section
from noiseapp.reports.maps.sheet import map_sections


class ReportedMap:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.places = {it.site_id: it for it in run.project.features.filter(kind="receiver")}

    def state(self) -> object:
        """Changes whenever this part could."""
        places = [(key, it.west, it.south) for key, it in self.places.items()]
        return self.run.pk, scenes.fingerprint(self.run.project, None), places

    def level_text(self, site_id: int) -> str:
        place = self.places.get(site_id)
        try:
            found = points.level_of_site(place) if place else None
        except InputError:  # an edit has left the map unfit to compute, and the report says that it is outdated
            found = None
        return "Indoors" if found and found.is_indoors else level_text(found.ldn if found else None)

    def sections(self) -> list[Section]:
        picture, *details = map_sections(results.noise_map(self.run), self.run.project.units)
        caution: list[Block] = [Bullets([results.OUTDATED], "warnings")] if runs.is_outdated(self.run) else []
        return [Section("map", "Map", [*caution, *picture.blocks]), *details]

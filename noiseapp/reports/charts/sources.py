"""The picture that shows where a source lies."""

from calc_engine.common.source import LineSource, Setting, Source
from calc_engine.sources.airport import AirportScreening
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.airport import airport_chart
from noiseapp.reports.charts.section import cross_section
from noiseapp.reports.units import Units


def source_picture(source: Source, setting: Setting, units: Units) -> Figure | None:
    if isinstance(source, LineSource):
        return cross_section(source, setting, units)
    if isinstance(source, AirportScreening) and source.effective():
        return airport_chart(source, units)
    return None

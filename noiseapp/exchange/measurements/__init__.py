"""Field measurements from a spreadsheet, and the logs of sound level meters."""

from noiseapp.exchange.measurements.logs.log import MeterLog, read_log
from noiseapp.exchange.measurements.logs.source import LogError
from noiseapp.exchange.measurements.table import read_measurements, template

__all__ = ["LogError", "MeterLog", "read_log", "read_measurements", "template"]

"""Coordinate systems from text that we do not trust: none may lead PROJ to a file or a URL."""

import re

import pyproj
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from calc_engine.common.errors import quoted

WGS_84 = pyproj.CRS.from_epsg(4326)
_CODE = re.compile(
    r"(?:(?:urn:(?:x-)?ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?(EPSG|ESRI|OGC)[:/ ]+(?:[0-9.]+[:/])?)?"
    r"([0-9]{4,6}|CRS84|CRS83)",
    re.I,
)
_WKT = re.compile(r"(PROJCS|GEOGCS|COMPD_CS|PROJCRS|GEOGCRS|GEODCRS|COMPOUNDCRS|BOUNDCRS)\s*\[", re.I)
# The ways in which WKT can name a grid file, or carry a PROJ string that does.
_NAMES_A_FILE = re.compile(
    r"PARAMETERFILE|GEOIDMODEL|PROJ4_GRIDS|METHOD\s*[\[(]\s*\"PROJ|(grids|init|file|model)\s*=", re.I
)
_NO_GRID = "+nadgrids=@null"  # Web Mercator's way of saying that it has none
_PROJ_WORD = re.compile(
    r"\+(proj|zone|south|datum|ellps|units|to_meter|towgs84|no_defs|type|wktext|a|b|rf|R|k|k_0|[xy]_0|lat_ts|"
    r"lat_[012]|lon_0|lonc|alpha|gamma|no_uoff)(=[\w.,+-]+)?"
)


def names_a_file(wkt: str) -> bool:
    return bool(_NAMES_A_FILE.search(wkt.replace(_NO_GRID, "")))


def read_crs(text: str) -> pyproj.CRS:
    """The coordinate system that a code, WKT or a plain PROJ string names. Raises ValueError."""
    set_network_enabled(False)
    text = text.strip()
    try:
        if code := _CODE.fullmatch(text):
            authority = code[1] or ("EPSG" if code[2].isdecimal() else "OGC")
            crs = pyproj.CRS.from_authority(authority.upper(), code[2].upper())
        elif re.fullmatch(r"WGS[ _-]?(19)?84", text, re.I):
            crs = WGS_84
        elif _WKT.match(text) and not names_a_file(text):
            crs = pyproj.CRS.from_wkt(text)
        elif text.startswith("+proj=") and all(map(_PROJ_WORD.fullmatch, text.replace(_NO_GRID, "").split())):
            crs = pyproj.CRS.from_proj4(text)
        else:
            raise ValueError(f"{quoted(text)} is not a coordinate system that we read. Give a code, like EPSG:2263.")
        crs = crs.to_2d()
    except (ProjError, UnicodeError):
        raise ValueError(f"{quoted(text)} is not a known coordinate system. Give a code, like EPSG:2263.") from None
    if not (crs.is_projected or crs.is_geographic):
        raise ValueError(f"{crs.name} is not a coordinate system for maps.")
    return crs


def declared_crs(text: str | None) -> pyproj.CRS | None:
    """A file's own coordinate system, or None if that cannot be read, so that the user is asked for it."""
    try:
        return read_crs(text) if text else None
    except ValueError:
        return None


def to_wgs_84(crs: pyproj.CRS) -> pyproj.Transformer:
    """A transformer to longitude and latitude, with x first as all our formats store it. Raises ProjError."""
    set_network_enabled(False)
    return pyproj.Transformer.from_crs(crs, WGS_84, always_xy=True)


def area_of_use(crs: pyproj.CRS) -> tuple[float, float, float, float] | None:
    """West, south, east and north. A .prj file does not state it, so it is looked up."""
    crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
    if not crs.area_of_use and (code := crs.to_authority()):
        crs = pyproj.CRS.from_authority(*code)
    return crs.area_of_use.bounds if crs.area_of_use else None

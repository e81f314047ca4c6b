"""What else people upload, so that a refusal can say what the file is and what to give in its place."""

import html
import re
from pathlib import PurePosixPath

from calc_engine.common.errors import quoted
from calc_engine.common.fields import one_line
from noiseapp.exchange.gis.formats import sniffing

FORMATS = (
    "Give GeoJSON, Esri's JSON, a zipped shapefile or File Geodatabase, a GeoPackage, KML, OpenStreetMap's XML or PBF, "
    "or a table with coordinates."
)
UNKNOWN = f"It is not a kind of file that we read. {FORMATS}"
_EXPORT = "Open it in a GIS, such as QGIS, and export the layer as a GeoPackage."
_SHAPEFILE = "This is one part of a shapefile. Zip the .shp with its .shx, .dbf and .prj files."
_CAD = f"It is a CAD drawing ({{}}), which we do not read. {_EXPORT}"
_NOT_READ = f"It is {{}}, which we do not read. {_EXPORT}"
_POINTS_TO_DATA = "It is {}, which says how to draw data that is kept elsewhere. Export the layer's data itself."
_PICTURE = "It is {}, which has pixels and no points, lines or polygons. Ask for the GIS layer, or draw on the map."
_REPACK = "It is a {} archive. Unpack it, and zip its files."
_BY_START = {
    rb"\0\0\x27\x0a": _SHAPEFILE,
    rb"[\x03\x83\x8b\x30].[\x01-\x0c][\x01-\x1f].{28}[\w\0 ]{10}\0[CNFDL]": (
        "It is a .dbf table, the part of a shapefile that has no shapes. Zip it with its .shp, .shx and .prj files."
    ),
    rb"(\xef\xbb\xbf)?(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\[|(UTF-?8|ISO-?8859-?[0-9]+|(ANSI )?125[0-9])\s*\Z": _SHAPEFILE,
    rb"[\x03\x04]\0\0\0.{8}[\x04-\x06]\0\0\0|\x05\0\0\0\xde\xad\xbe\xef": (
        "This is one part of a File Geodatabase. Zip the whole .gdb folder."
    ),
    rb"\s*%PDF-": "It is a PDF, which shows a map but holds no layer. Ask for the GIS layer, or draw on the map.",
    rb"AC10[0-9]{2}\0": _CAD.format("DWG"),
    rb"AutoCAD Binary DXF|\s*(999\r?\n[^\n]*\n\s*)?0\r?\nSECTION": _CAD.format("DXF"),
    rb"II[*+]\0|MM\0[*+]": _PICTURE.format("a TIFF or GeoTIFF image"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|\0\0\0\x0cjP": _PICTURE.format("a picture"),
    rb"(?i)ncols\s+[0-9]|EHFA_HEADER": _PICTURE.format("a raster"),
    rb"7z\xbc\xaf": "It is a 7z archive, or an ArcGIS package, which is one. Unpack it, and zip the data in it.",
    rb"Rar!\x1a": _REPACK.format("RAR"),
    rb"\xfd7zXZ": _REPACK.format("compressed xz"),
    rb"\x28\xb5\x2f\xfd": _REPACK.format("Zstandard"),
    rb".{257}ustar": _REPACK.format("tar"),
    rb"fgb\x03": _NOT_READ.format("FlatGeobuf"),
    rb"PAR1": _NOT_READ.format("Parquet"),
    rb"LASF": "It is a lidar point cloud, which has no roads or footprints. Give a layer that was made from it.",
    rb"\0\x01\0\0Standard (Jet|ACE)": _NOT_READ.format("an Access database or a personal geodatabase"),
    rb"(?i)!table\s|version\s+[0-9]{3}\s+charset": _NOT_READ.format("a MapInfo table"),
    rb"EXP +[01] ": _NOT_READ.format("an ArcInfo export (.e00)"),
    rb"version https://git-lfs": "It is Git's pointer to a large file, and not the file. Download the file itself.",
    rb"\[InternetShortcut\]|\s*https?://\S+\s*\Z": "It is a link, and links are not followed. Download the data.",
    sniffing.OLD_OFFICE: (
        "It is an ArcMap layer file (.lyr) or map (.mxd), a MicroStation drawing or an old Office document. None of "
        "those is a layer that we read. Export the layer's data as a shapefile or a GeoPackage."
    ),
}
_BY_XML_ROOT = {
    "gpx": _NOT_READ.format("GPX"),
    "featurecollection": _NOT_READ.format("GML"),
    "citymodel": _NOT_READ.format("CityGML"),
    "landxml": _NOT_READ.format("LandXML"),
    "svg": "It is an SVG drawing, which has no place on the earth. Ask for the GIS layer, or draw on the map.",
    "qgis": _POINTS_TO_DATA.format("a QGIS project or style"),
    "qlr": _POINTS_TO_DATA.format("a QGIS layer file"),
    "ogrvrtdatasource": "It is a VRT, which links to other files, and links are not followed. Give the data itself.",
    "osmchange": "It is a list of changes to OpenStreetMap, and not a map. Give an extract.",
    "metadata": "It is a layer's metadata, which describes the data and holds none. Give the layer itself.",
    "workbook": "It is a workbook in Excel 2003's XML. Save it as xlsx or CSV.",
}
_BY_MEMBER = {
    "word/document.xml": f"It is a Word document. {FORMATS}",
    "ppt/presentation.xml": f"It is a PowerPoint presentation. {FORMATS}",
    "GISProject.json": _POINTS_TO_DATA.format("an ArcGIS Pro project"),
    "GISProject.xml": _POINTS_TO_DATA.format("an ArcGIS Pro project"),
}
_SERVER_ERRORS = "error", "serviceexceptionreport", "exceptionreport"


def cause(data: bytes) -> str | None:
    """Why it is refused, if it is a kind of file that we know of and do not read."""
    if not data.strip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"):
        return "It is empty. If it was downloaded, download it again."
    start = data[: sniffing.START_BYTES]
    if found := next((why for pattern, why in _BY_START.items() if re.match(pattern, start, re.S)), None):
        return found
    return _xml_cause(start) if sniffing.text_start(start).startswith(b"<") else None


def zip_cause(paths: list[PurePosixPath]) -> str | None:
    """Why a zip is refused, if it is itself a kind of file."""
    return next((why for name, why in _BY_MEMBER.items() if PurePosixPath(name) in paths), None)


def _xml_cause(start: bytes) -> str:
    root, text = (sniffing.xml_root(start) or "").lower(), sniffing.text_start(start).decode(errors="replace")
    if root in ("html", "head", "body", "title", "meta") or text.lower().startswith("<!doctype html"):
        title = re.search(r"<title[^<>]*>([^<]+)", text, re.I)
        called = f" ({quoted(one_line(html.unescape(title[1])))})" if title else ""
        return f"It is a web page{called}, and not the data. The download may have failed, or may need a sign-in."
    if root in _SERVER_ERRORS:
        said = one_line(re.sub(r"<[^<>]*>", " ", text))
        return f"It is a server's error reply, and holds no data: {quoted(said)}. Download it again."
    if "opengis.net/gml" in text:
        root = "featurecollection"
    return _BY_XML_ROOT.get(root, f"It is XML, but neither KML nor OpenStreetMap's. {FORMATS}")

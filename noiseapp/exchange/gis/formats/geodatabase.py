"""A File Geodatabase in a zip: which of its tables are layers, and what the codes in them stand for."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, ParseError, fromstring

from calc_engine.common.errors import InputError, quoted
from calc_engine.map.scene import some
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.gis.formats import domains, gdal
from noiseapp.exchange.gis.formats.gdb_table import DRIVER, Table
from noiseapp.exchange.gis.layer import Layer, Listing, input_error

CATALOG = "a00000001.gdbtable"
_MAX_DEFINITION_LENGTH = 5_000_000
_RASTER_TABLES = "fras_ras_", "fras_bnd_", "fras_blk_", "fras_aux_"


def listings(archive: Archive, catalog_path: PurePosixPath) -> dict[str, Listing]:
    """Its feature classes. Raises InputError if it has none."""
    catalog = Table(archive, catalog_path).rows("Name")
    names = dict(zip(map(str, catalog.columns["Name"]), catalog.ids.tolist(), strict=True))
    paths = {name: catalog_path.with_name(f"a{number:08x}.gdbtable") for name, number in names.items()}
    rasters = {name.removeprefix(_RASTER_TABLES[0]) for name in names if name.startswith(_RASTER_TABLES[0])}
    found, others = {}, []
    for name, path in paths.items():
        if name.startswith(("GDB_", *_RASTER_TABLES)):
            continue
        try:
            table = _table(archive, path, name)
        except InputError as error:  # it is listed all the same, so that no other layer is taken in its place
            found[name] = Listing(partial(_refuse, error))
            continue
        if table.shape and name not in rasters:
            found[name] = Listing(partial(_layer, archive, table, name, paths.get("GDB_Items")), table.shape)
        else:
            others.append(quoted(name))
    if not found:
        holds = f"only tables or rasters: {some(others)}" if others else "nothing"
        raise input_error("file", f"It is a File Geodatabase with no points, lines or polygons. It holds {holds}.")
    return found


def _table(archive: Archive, path: PurePosixPath, name: str) -> Table:
    if archive.sibling(path, ".gdbtable.cdf") or archive.sibling(path, ".gdbtable.sdc"):
        raise input_error(
            "file", f"The layer {quoted(name)} is compressed. In ArcGIS, run Uncompress File Geodatabase Data on it."
        )
    if not (found := archive.sibling(path, ".gdbtable")):
        raise input_error("file", f"{path.name}, which holds {quoted(name)}, is missing. Zip the whole .gdb folder.")
    return Table(archive, found)


def _refuse(error: InputError) -> Layer:
    raise error


def _layer(archive: Archive, table: Table, name: str, items_path: PurePosixPath | None) -> Layer:
    layer = table.layer()
    if items_path is None:
        layer.warnings.append("It is a geodatabase of ArcGIS 9, whose codes are not read as what they stand for.")
        return layer
    items = _table(archive, items_path, "GDB_Items").rows("Name", "Definition").columns
    definitions = list(zip(items["Name"], items["Definition"], strict=True))

    def texts_of(kind: str) -> dict[str, str]:
        return {str(item).lower(): text for item, text in definitions if isinstance(text, str) and kind in text[:500]}

    coded = texts_of("CodedValueDomain")

    @cache
    def domain_named(domain_name: str | None) -> domains.Domain:
        values = _parse(coded.get(str(domain_name).lower())).iter("CodedValue")
        return {domains.code_text(it.findtext("Code")): it.findtext("Name", "") for it in values}

    definition = _parse(texts_of("DEFeatureClassInfo").get(name.lower()))
    domains.decode(layer, _domains_by_column(layer, definition, domain_named))
    return layer


def _domains_by_column(
    layer: Layer, definition: Element, domain_named: Callable[[str | None], domains.Domain]
) -> dict[str, list[domains.Domain]]:
    """Each feature's domain, for the columns that have any. A feature's subtype may overrule its column's domain."""

    def domains_in(parent: Element, tag: str, name_tag: str) -> dict[str, domains.Domain]:
        return {it.findtext(name_tag, "").lower(): domain_named(it.findtext("DomainName")) for it in parent.iter(tag)}

    usual = domains_in(definition, "GPFieldInfoEx", "Name")
    subtypes = {domains.code_text(it.findtext("SubtypeCode")): it for it in definition.iterfind("Subtypes/Subtype")}
    own = {code: domains_in(it, "SubtypeFieldInfo", "FieldName") for code, it in subtypes.items()}
    columns = {name.lower(): name for name in layer.columns}
    subtype_column = definition.findtext("SubtypeFieldName", "").lower()
    codes = layer.columns[columns[subtype_column]] if subtype_column in columns else [None] * layer.count
    usual[subtype_column] = {code: it.findtext("SubtypeName", "") for code, it in subtypes.items()}
    by_feature = [own.get(domains.code_text(code), {}) for code in codes]
    coded = {key for found in (usual, *own.values()) for key, domain in found.items() if domain}
    return {columns[key]: [it.get(key, usual.get(key, {})) for it in by_feature] for key in coded & columns.keys()}


def _parse(text: str | None) -> Element:
    if not text:
        return Element("")
    if len(text) > _MAX_DEFINITION_LENGTH or "<!DOCTYPE" in text:
        raise gdal.damaged(DRIVER)
    try:
        return fromstring(text)
    except (ParseError, ValueError):
        raise gdal.damaged(DRIVER) from None

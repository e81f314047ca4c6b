"""Esri's coded domains. A column holds a code, such as 3, and ArcGIS shows what it stands for, such as "45 mph"."""

from collections.abc import Mapping, Sequence
from typing import Any

from calc_engine.common.errors import quoted
from calc_engine.map.scene import some
from noiseapp.exchange.gis.layer import Layer, check_size

Domain = Mapping[str, str]  # from the text of a code to its meaning


def code_text(code: Any) -> str:
    """The same for 3, 3.0 and "3.0"."""
    return str(code).removesuffix(".0")


def decode(layer: Layer, domains: Mapping[str, Sequence[Domain]]) -> None:
    """Makes these columns hold meanings, by the domain of each feature, and keeps the codes in columns beside them.

    Otherwise a code could pass for a speed or a number of lanes.
    """
    check_size(layer.count, len(layer.columns) + len(domains))
    decoded = []
    for name, codes in list(layer.columns.items()):
        if name not in domains:
            continue
        pairs = zip(codes, domains[name], strict=True)
        meanings = [None if code is None else domain.get(code_text(code), code) for code, domain in pairs]
        if any(code_text(code) != code_text(meaning) for code, meaning in zip(codes, meanings, strict=True)):
            layer.columns[name] = meanings
            layer.columns.setdefault(f"{name}_code", codes)
            decoded.append(name)
    if decoded:
        layer.warnings.append(
            f"Codes were read as what they stand for, as ArcGIS shows them, in {some(list(map(quoted, decoded)))}. "
            f"The codes themselves are in columns such as {quoted(f'{decoded[0]}_code')}."
        )

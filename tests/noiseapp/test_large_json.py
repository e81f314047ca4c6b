"""The yardstick is the `json` module, reading the whole text at once."""

import io
import json
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine import InputError
from noiseapp.transfer import large_json

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=6,
)
DOCUMENTS = st.fixed_dictionaries({"a": VALUES, "long": st.lists(VALUES, max_size=5), "z": VALUES})


def read(data, read_bytes=7):
    with mock.patch.object(large_json, "READ_BYTES", read_bytes):
        found = large_json.read_object(io.BytesIO(data), ["a", "long", "z"], ["long"])
        items = list(found["long"])
        assert (list(found["long"]), len(found["long"])) == (items, len(items))
        return found | {"long": items}


@given(DOCUMENTS, st.integers(1, 30), st.sampled_from([None, 2]), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_it_reads_the_same_wherever_the_pieces_end(document, read_bytes, indent, encoding):
    assert read(json.dumps(document, ensure_ascii=False, indent=indent).encode(encoding), read_bytes) == document


def test_a_file_that_is_cut_anywhere_or_goes_on_is_refused():
    whole = '{"a": 12.5, "long": [1, {"é": [2]}, 345], "z": 678}'.encode()
    for data in [*(whole[:end] for end in range(len(whole))), whole + b"{}", whole.replace(b'"z"', b'"a"')]:
        with pytest.raises(InputError, match="damaged or cut short"):
            read(data)


def test_a_key_that_is_given_twice_is_refused():
    with pytest.raises(InputError, match="twice"):
        read(b'{"long": [{"adt": 90000, "adt": 9}]}')


def test_the_limit_on_values_holds_for_each_item(monkeypatch):
    monkeypatch.setattr("calc_engine.document.reading.MAX_VALUES", 100)
    assert len(read(json.dumps({"long": [[1] * 50] * 50}).encode())["long"]) == 50
    with pytest.raises(InputError, match="limit of 100 values"):
        read(json.dumps({"long": [[1] * 500]}).encode())

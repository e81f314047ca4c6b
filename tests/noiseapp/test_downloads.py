"""The header is read by the standard library's parser of RFC 2231, from which RFC 8187 takes its form."""

import re
import unicodedata
from email.message import Message
from email.utils import collapse_rfc2231_value

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from noiseapp.downloads import download
from noiseapp.projects.models import Project
from tests.noiseapp.work import work_off


def names_in(response):
    """The name for old programs, and the one that a browser takes."""
    message = Message()
    message["Content-Disposition"] = response["Content-Disposition"]
    names = [collapse_rfc2231_value(it) for key, it in message.get_params(header="Content-Disposition") if it]
    return names[0], names[-1]


def saved_as(name):
    return names_in(download(b"", "text/csv", name, "csv"))


@pytest.mark.parametrize(
    ("name", "plain", "whole"),
    [
        ("Lot 4: “Oak” results", "lot-4-oak-results", "lot-4-oak-results"),
        ("Ri\u0301o Grande", "rio-grande", "río-grande"),
        ("Улица Ленина results", "results", "улица-ленина-results"),
        ("हिन्दी परियोजना", "download", "हिन्दी-परियोजना"),
        ("ถนนน้ำใส", "download", "ถนนน้ำใส"),
        ("شارع النيل", "download", "شارع-النيل"),
        ("東京・第3区", "3", "東京-第3区"),
        ("🏠🔊", "download", "🏠🔊"),
        ("photo\u202egpj.exe\r\nSet-Cookie: a", "photogpjexe-set-cookie-a", "photogpjexe-set-cookie-a"),
        ("../..\\", "download", "download"),
        ("CON", "con-file", "con-file"),
        ("COM¹", "com1-file", "com¹-file"),
        ("Nul 東", "nul-file", "nul-東"),
    ],
)
def test_a_name_is_kept(name, plain, whole):
    assert saved_as(name) == (f"{plain}.csv", f"{whole}.csv")


def test_a_long_name_loses_its_middle_and_no_letter_loses_its_mark():
    assert re.fullmatch("(कि){20,}-ldn-outdated.csv", saved_as(f"{'कि' * 100} ldn outdated")[1])


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text(st.characters(), max_size=30), st.sampled_from([1, 20]))
def test_any_name_can_be_saved_anywhere(text, times):
    response = download(b"", "text/csv", text * times, "daynight.json")
    assert re.fullmatch("[ -~]+", response["Content-Disposition"])
    for name in names_in(response):
        assert re.fullmatch(r'[^\s.<>:"/\\|?*]+\.daynight\.json', name)
        assert len(name.encode()) < 230
        assert not {"Cc", "Cf", "Cs"} & set(map(unicodedata.category, name))


def test_the_browser_the_api_and_a_job_give_one_name(api, planner, project):
    Project.objects.update(name="東京")
    job = api("get", f"projects/{project.pk}/export", status=202, Prefer="respond-async")["id"]
    work_off()
    answers = [api.client.get(f"/api/v1/{it}") for it in (f"jobs/{job}/result", f"projects/{project.pk}/export")]
    answers.append(planner.get(f"/projects/{project.pk}/export"))
    assert set(map(names_in, answers)) == {("download.daynight.json", "東京.daynight.json")}

"""The page that reads a meter's log. `fault_logs` says where its values come from."""

import re
from datetime import timedelta
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F

from noiseapp.jobs.models import FilePart, Job
from noiseapp.jobs.sweep import sweep
from tests.documents import FAULTS
from tests.forms import fields_of
from tests.noiseapp.exchange.fault_logs import LOGS, TWO_DATES
from tests.noiseapp.pages import address_of
from tests.noiseapp.work import work_off


def post(client, project, answers):
    page = client.post(f"/projects/{project.pk}/measurements/log", answers, follow=True)
    if "Waiting for its turn" in page.text:
        work_off()
        return client.get(address_of(page), follow=True)
    return page


def upload(client, project, name, content=None):
    return post(client, project, {"file": SimpleUploadedFile(name, content or (FAULTS / name).read_bytes())})


def again(client, project, page, **changes):
    answers = {name: value for name, value in fields_of(page).items() if name != "file"}
    return post(client, project, answers | changes)


def shown(page, level):
    return re.search(rf"<dt>{level.capitalize()}</dt><dd><strong>([\d.]+) dB", page.text)[1]


@pytest.mark.parametrize("name", LOGS)
def test_each_log_that_was_misread(planner, project, name):
    level, value, column = LOGS[name]
    page = upload(planner, project, name)
    assert shown(page, level) == f"{value:.1f}"
    assert f'the column "{column}"' in unescape(page.text)


@pytest.mark.parametrize("is_large", [False, True])
def test_another_column_or_sheet_needs_no_second_upload(planner, project, is_large, monkeypatch):
    if is_large:
        monkeypatch.setattr("noiseapp.calibration.importing.METER_LOG_BYTES", 0)
    page = upload(planner, project, "12-summary-sheet-first.xlsx")
    assert '<option value="LASmax">' in page.text
    page = again(planner, project, page, column="LASmax", dates="day")
    assert shown(page, "leq") == "60.8"  # each maximum is 2 dB over its Leq
    page = again(planner, project, page, sheet="Summary")
    assert "No readings were found" in page.text
    page = again(planner, project, page, sheet="Time History")
    assert (shown(page, "leq"), fields_of(page)["column"], fields_of(page)["dates"]) == ("60.8", "LASmax", "day")
    assert FilePart.objects.exclude(attempt=FilePart.UPLOAD).count() == 1


def test_a_question_about_the_file_is_answered_without_it(planner, project):
    page = upload(planner, project, "two.csv", TWO_DATES.encode())
    assert "Say whether the day or the month is first" in page.text
    assert "from April 3, 2024" in again(planner, project, page, dates="day").text


def test_a_log_is_kept_for_a_day_and_for_its_sender_alone(planner, editor, project):
    page = upload(planner, project, "03-running-leq.txt")
    assert "no longer kept" in again(editor, project, page).text
    sweep()
    assert shown(again(planner, project, page), "leq") == "57.9"
    Job.objects.update(heartbeat_at=F("heartbeat_at") - timedelta(hours=25))
    sweep()
    assert ("no longer kept" in again(planner, project, page).text, FilePart.objects.count()) == (True, 0)


def test_a_file_that_is_no_log_is_not_kept(planner, project):
    assert "No readings were found" in upload(planner, project, "letter.txt", b"Dear planner").text
    assert not Job.objects.exists()


def test_a_heading_stays_text(planner, project):
    page = upload(planner, project, "a.csv", b"Time,<b>LAeq</b>\n10:00,60\n10:01,61\n")
    assert ("<b>" in page.text, "&lt;b&gt;LAeq" in page.text) == (False, True)

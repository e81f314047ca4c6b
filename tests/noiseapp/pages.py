"""Reading and sending forms as a browser would, so that a test sends only what the page offers."""

from html import unescape

from noiseapp.storage import documents
from tests.documents import assess
from tests.forms import Inputs


def address_of(response):
    return response.wsgi_request.get_full_path()


def send(client, page, **answers):
    """Fill in the page that was just fetched, send it, and follow where it leads."""
    inputs = Inputs(page.text)
    assert set(answers) <= inputs.names, f"{address_of(page)} has no field {set(answers) - inputs.names}"
    return client.post(address_of(page), inputs.values | answers, follow=True)


def go_through(client, page, *steps):
    for answers in steps:
        page = send(client, page, **answers)
        assert "There is a problem" not in page.text, [form.errors for form in page.context["checked"]]
    return page


def text_of(response):
    return unescape(response.text)


def level_of(site):
    site.refresh_from_db()
    return assess(documents.read_stored_site(site)).ldn

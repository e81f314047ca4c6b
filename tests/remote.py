"""A program and a planner that reach a running server over the network."""

import io
import re

import rasterio
import requests

from deploy.processes import wait_for
from tests.forms import fields_of

PASSWORD = "quiet-streets-65"


class Remote(requests.Session):
    patience = 180  # seconds for one answer

    def __init__(self, url, certificate=True):
        super().__init__()
        self.url, self.verify, self.trust_env = url.removesuffix("/"), str(certificate), False

    def request(self, method, path, **options):
        return super().request(
            method, path if "://" in path else self.url + path, **{"timeout": self.patience} | options
        )


class Program(Remote):
    def __init__(self, url, token, certificate=True):
        super().__init__(url, certificate)
        self.headers["Authorization"] = f"Bearer {token.strip()}"

    def call(self, method, address, **options):
        response = self.request(method, f"/api/v1/{address}", **options)
        assert response.ok, (response.status_code, response.text[:500])
        return response.json() if response.headers.get("Content-Type") == "application/json" else response.content

    def read(self, address, **query):
        return self.call("GET", address, params=query)

    def make(self, address, **body):
        return self.call("POST", address, json=body)["id"]

    def upload(self, address, content, name="file", **form):
        return self.call("POST", address, files={"file": (name, content)}, data=form)

    def start_map(self, project, spacing_ft):
        return self.make("maps", project=project, ground="soft", spacing_ft=spacing_ft)

    def map_when(self, run, is_so, **patience):
        return wait_for(lambda: is_so(job := self.read(f"maps/{run}")) and job, f"map {run}", **patience)

    def ended(self, run, **patience):
        return self.map_when(run, lambda job: job["status"] != "running", **{"pause": 0.2} | patience)

    def grid(self, run):
        """Once it is complete, as the bytes of its cells."""
        job = self.ended(run)
        assert job["status"] == "done", job
        with rasterio.open(io.BytesIO(self.read(f"maps/{run}/map.tif"))) as raster:
            return raster.read(1).tobytes()


class Browser(Remote):
    def send_form(self, page, **answers):
        """Every field of a page that was just fetched, with these changed."""
        return self.post(page.url, data=fields_of(page) | answers, headers={"Origin": self.url})

    def submit(self, path, files=None, **answers):
        """Only these fields, as a form that is one button would send them."""
        data = {"csrfmiddlewaretoken": self.cookies["daynight_csrf"]} | answers
        return self.post(path, data=data, files=files, headers={"Origin": self.url})

    def after_job(self, page, pause=0.1, **patience):
        """If the page is that of a job, what it shows or leads to once the job has ended. It asks as htmx does."""
        if "/jobs/" not in page.url:
            return page

        def has_ended():
            return "HX-Redirect" in self.get(page.url, headers={"HX-Request": "true"}).headers

        wait_for(has_ended, page.url, pause=pause, **patience)
        return self.get(page.url)

    def download(self, path, **patience):
        if "/jobs/" in (page := self.after_job(self.get(path), **patience)).url:
            page = self.get(f"{page.url}/file")
        assert "Content-Disposition" in page.headers, re.findall("<main.*", page.text, re.S)
        return page.content

    def create_account(self, link, username):
        answers = {"username": username, "name": username, "password1": PASSWORD, "password2": PASSWORD}
        page = self.send_form(self.get(link), **answers)
        assert "Sign out" in page.text, re.findall("<main.*", page.text, re.S)
        return page

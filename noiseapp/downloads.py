from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from noiseapp.reports.blocks import Report
from noiseapp.reports.pdf import render_pdf


def download(content: bytes | str, content_type: str, name: str, extension: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(name) or 'site'}.{extension}")
    return HttpResponse(content, content_type, headers={"Content-Disposition": str(disposition)})


def pdf_download(report: Report) -> HttpResponse:
    return download(render_pdf([report]), "application/pdf", f"{report.title} {report.kind}", "pdf")

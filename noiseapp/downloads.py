from collections.abc import Iterable

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from noiseapp.reports.blocks import Report
from noiseapp.reports.pdf import render_pdf


def _disposition(name: str, extension: str) -> dict[str, str]:
    return {"Content-Disposition": str(content_disposition_header(True, f"{slugify(name) or 'site'}.{extension}"))}


def download(content: bytes | str, content_type: str, name: str, extension: str) -> HttpResponse:
    return HttpResponse(content, content_type, headers=_disposition(name, extension))


def streamed_download(
    parts: Iterable[bytes], size: int, content_type: str, name: str, extension: str
) -> StreamingHttpResponse:
    """With its length stated, a download that is cut short cannot pass for whole."""
    return StreamingHttpResponse(parts, content_type, headers=_disposition(name, extension) | {"Content-Length": size})


def pdf_download(report: Report) -> HttpResponse:
    return download(render_pdf([report]), "application/pdf", f"{report.title} {report.kind}", "pdf")

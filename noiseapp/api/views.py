import json

from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import OpenApiExample, OpenApiResponse, extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.exceptions import NotFound
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calc_engine import InputError, L10Site, Site, assess, assess_l10
from calc_engine.common.errors import Problem
from calc_engine.document.reading import read_json, read_json_as
from calc_engine.sources.rail import Rail
from noiseapp.api.routes import ERRORS, read_bytes, reference
from noiseapp.api.schema import one_or_many
from noiseapp.paths import ASSETS

MOST_SOLVED_SOURCES = 200  # solving setbacks costs about a hundred times what a level does
MOST_SOLVED_GROUPS = 1000
MOST_L10_ELEMENTS = 1000  # each fills nine worksheets
L10_EXAMPLE = json.loads((ASSETS / "examples" / "l10.json").read_bytes())
EXAMPLE = json.loads((ASSETS / "examples" / "direct.json").read_bytes())


def _check_effort(sites: list[Site]) -> None:
    """A route that needs no token must not be able to keep the server busy for long."""
    solved = [
        source
        for site in sites
        for source in site.sources * (bool(site.contours_db or site.include) + len(site.scenarios))
    ]
    groups = sum(len(source.trains) for source in solved if isinstance(source, Rail))
    if groups > MOST_SOLVED_GROUPS or (len(sites) > 1 and len(solved) > MOST_SOLVED_SOURCES):
        message = (
            f"The sites that ask for contours, scenarios or extra parts may hold at most {MOST_SOLVED_SOURCES} sources "
            f"and {MOST_SOLVED_GROUPS:,} groups of trains in one request. Each scenario counts its site's again."
        )
        raise InputError([Problem("", message)])


class Public(APIView):
    authentication_classes, permission_classes = [], [AllowAny]


class Assess(Public):
    @extend_schema(
        operation_id="assess",
        summary="Assess a site",
        description="Takes a site, or a list of sites, and gives its level, verdict and worksheets. It stores nothing "
        "and needs no token. A request may hold at most 1 MB.",
        tags=["assess"],
        request={"application/json": one_or_many("Site")},
        responses={
            200: OpenApiResponse(one_or_many("Assessment"), "The assessment, or a list of them in the same order."),
            **{code: OpenApiResponse(reference("Error"), ERRORS[code]) for code in (400, 429)},
        },
        examples=[OpenApiExample("Position A", EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        document = read_json(read_bytes(request))
        _check_effort(document if isinstance(document, list) else [document])
        if not isinstance(document, list):
            return Response(assess(document).as_json())
        return Response([assess(site).as_json() for site in document])


class HourlyL10(Public):
    @extend_schema(
        operation_id="l10",
        summary="Predict a road's hourly L10",
        description="Takes an L10 document, or a list of them, and gives L10 by each method, the hourly Leq, verdicts "
        "and worksheets. It stores nothing and needs no token. A request may hold at most 1 MB and "
        f"{MOST_L10_ELEMENTS:,} road elements.",
        tags=["assess"],
        request={"application/json": one_or_many("L10Site")},
        responses={
            200: OpenApiResponse(one_or_many("L10Result"), "The result, or a list of them in the same order."),
            **{code: OpenApiResponse(reference("Error"), ERRORS[code]) for code in (400, 429)},
        },
        examples=[OpenApiExample("A house on a city street", L10_EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        document = read_json_as(L10Site, read_bytes(request))
        if not isinstance(document, list):
            return Response(assess_l10(document).as_json())
        if sum(len(site.elements) for site in document) > MOST_L10_ELEMENTS:
            raise InputError([Problem("", f"A request may hold at most {MOST_L10_ELEMENTS:,} road elements.")])
        return Response([assess_l10(site).as_json() for site in document])


class Schema(SpectacularAPIView):
    authentication_classes = []
    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]


class NoSuchRoute(Public):
    schema = None

    def initial(self, request: Request, *args: object, **kwargs: object) -> None:
        super().initial(request, *args, **kwargs)
        raise NotFound("There is no such route. Routes have no closing slash, and are listed at /api/v1/docs.")

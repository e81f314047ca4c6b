from django.urls import path

from noiseapp.calibration.views import calibrations, measurements, meter_logs

urlpatterns = [
    path("projects/<int:pk>/measurements", measurements.index, name="measurements"),
    path("projects/<int:pk>/measurements/new", measurements.new, name="measurement-new"),
    path("projects/<int:pk>/measurements/import", measurements.from_table, name="measurements-import"),
    path("projects/<int:pk>/measurements/template.<slug:extension>", measurements.blank, name="measurements-template"),
    path("projects/<int:pk>/measurements/log", meter_logs.read, name="meter-log"),
    path("measurements/<int:pk>", measurements.edit, name="measurement"),
    path("measurements/<int:pk>/delete", measurements.delete, name="measurement-delete"),
    path("projects/<int:pk>/studies/<slug:method>", calibrations.detail, name="calibration"),
    path(
        "projects/<int:pk>/studies/<slug:method>/report.pdf",
        calibrations.detail,
        {"as_pdf": True},
        name="calibration-pdf",
    ),
    path("projects/<int:pk>/studies/<slug:method>/apply", calibrations.apply, name="calibration-apply"),
]

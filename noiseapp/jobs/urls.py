from django.urls import path

from noiseapp.jobs import views

urlpatterns = [
    path("jobs/<int:pk>", views.detail, name="job"),
    path("jobs/<int:pk>/cancel", views.cancel, name="job-cancel"),
    path("jobs/<int:pk>/file", views.file, name="job-file"),
]

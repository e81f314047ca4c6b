from django.urls import path

from noiseapp.transfer import views

urlpatterns = [
    path("projects/open", views.from_file, name="project-open"),
    path("projects/<int:pk>/export", views.export, name="project-export"),
    path("projects/<int:pk>/copy", views.copy_project, name="project-copy"),
    path("sites/<int:pk>/copy", views.copy_site, name="site-copy"),
    path("roadways/<int:pk>/copy", views.copy_roadway, name="roadway-copy"),
]

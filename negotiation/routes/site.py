from django.contrib import admin
from django.urls import include, path

from negotiation.views import deletion, health, home

NEGOTIATION = "negotiations/<int:pk>/"

urlpatterns = [
    path("", home.home, name="home"),
    path("", include("negotiation.routes.accounts")),
    path("", include("negotiation.routes.upload")),
    path("new/workbook/", home.blank_workbook, name="blank-workbook"),
    path("new/<slug:source>/", home.start, name="start"),
    path("drafts/<int:draft_id>/", include("negotiation.routes.editor")),
    path(NEGOTIATION, include("negotiation.routes.room")),
    path(NEGOTIATION, include("negotiation.routes.awards")),
    path(NEGOTIATION, include("negotiation.routes.history")),
    path(f"{NEGOTIATION}paperwork/", include("negotiation.routes.paperwork")),
    path(f"{NEGOTIATION}points/", include("negotiation.routes.marking")),
    path(f"{NEGOTIATION}panel/", include("negotiation.routes.facilitate")),
    path(f"{NEGOTIATION}delete/", deletion.delete, name="delete"),
    path(f"{NEGOTIATION}delete/archive/", deletion.archive, name="delete-archive"),
    path("health/", health.health, name="health"),
    path("admin/", admin.site.urls),
]

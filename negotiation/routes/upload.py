from django.urls import path

from negotiation.views import bid_forms, matches, upload

urlpatterns = [
    path("new/upload/", upload.upload, name="upload"),
    path("new/upload/progress/", upload.progress, name="upload-progress"),
    path("drafts/<int:draft_id>/upload/", upload.upload, name="draft-upload"),
    path("drafts/<int:draft_id>/matches/", matches.matches, name="draft-matches"),
    path("drafts/<int:draft_id>/forms/", bid_forms.bid_forms, name="draft-forms"),
    path("drafts/<int:draft_id>/forms/files/", bid_forms.form_files, name="draft-form-files"),
]

from django.urls import path

from negotiation.views import paperwork

urlpatterns = [
    path("", paperwork.overview, name="paperwork"),
    path("details/", paperwork.save_details, name="paperwork-details"),
    path("logo/", paperwork.logo, name="logo"),
    path("vendors/<int:number>/", paperwork.vendor, name="paperwork-vendor"),
    path("vendors/<int:number>/details/", paperwork.save_vendor, name="vendor-details"),
    path("vendors/<int:number>/files/<slug:kind>/", paperwork.vendor_file, name="vendor-file"),
]

from django.urls import path

from negotiation.views import facilitate, notices

urlpatterns = [
    path("", facilitate.facilitate, name="panel"),
    path("live/", facilitate.live, name="panel-live"),
    path("invite/", facilitate.invite, name="invite"),
    path("revoke/", facilitate.revoke, name="revoke"),
    path("take-seats/", facilitate.take_seats, name="take-seats"),
    path("vacate/", facilitate.vacate, name="vacate"),
    path("remove-observer/", facilitate.remove_observer, name="remove-observer"),
    path("password-link/", facilitate.password_link, name="password-link"),
    path("settings/", facilitate.configure, name="configure"),
    path("shortfall/", facilitate.choose_shortfall, name="shortfall"),
    path("declarations/", facilitate.require_declarations, name="require-declarations"),
    path("level-for/", facilitate.level_for, name="level-for"),
    path("approve-for/", facilitate.approve_for, name="approve-for"),
    path("vote-for/", facilitate.vote_for, name="vote-for"),
    path("bound/", facilitate.bound, name="bound"),
    path("pause/", facilitate.pause, name="pause"),
    path("remind/", facilitate.remind, name="remind"),
    path("cancel-solve/", facilitate.cancel_solve, name="cancel-solve"),
    path("retry-solve/", facilitate.retry_solve, name="retry-solve"),
    path("solve-longer/", facilitate.solve_longer, name="solve-longer"),
    path("propose/", facilitate.propose, name="propose"),
    path("revise/", facilitate.edit_tender, {"revise": True}, name="revise"),
    path("copy/", facilitate.edit_tender, {"revise": False}, name="copy"),
    path("close/", facilitate.close, name="close"),
    path("reopen/", facilitate.reopen, name="reopen"),
    path("archive/", facilitate.archive, name="archive"),
    path("declare/", notices.declare, name="declare"),
    path("dismiss/", notices.dismiss, name="dismiss"),
]

"""What the facilitator asks of a player or tells them: declarations, and acts in their place."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods, require_POST

from negotiation.forms.fields import Id, Words, valid
from negotiation.models import Negotiation
from negotiation.services.base import Refused
from negotiation.services.people import interests
from negotiation.services.protocol import proxies
from negotiation.services.protocol.guards import require_voice
from negotiation.views.base import Request, for_anyone_admitted, go


class DeclarationForm(forms.Form):
    conflict = forms.ChoiceField(label="Your declaration", choices=[("no", "no"), ("yes", "yes")])
    text = Words(label="The interest", required=False)


class DismissalForm(forms.Form):
    notice_id = Id()


@require_http_methods(["GET", "HEAD", "POST"])
@for_anyone_admitted
def declare(request: Request, negotiation: Negotiation) -> HttpResponse:
    """It names the vendors, which a player needs to know, and nothing that they bid."""
    require_voice(request.user, negotiation)
    if request.method != "POST":
        earlier = negotiation.declarations.filter(account=request.user)
        return render(
            request, "facilitate/declare.html", {"negotiation": negotiation, "earlier": earlier}
        )
    given = valid(DeclarationForm(request.POST))
    if given["conflict"] == "yes" and not given["text"]:
        raise Refused("Say what the interest is, and in which vendor.")
    if given["conflict"] == "no" and given["text"]:
        raise Refused("You wrote of an interest but chose none. Change one of the two.")
    interests.declare(request.user, negotiation.pk, given["text"])
    return go(request, negotiation)


@require_POST
@for_anyone_admitted
def dismiss(request: Request, negotiation: Negotiation) -> HttpResponse:
    proxies.dismiss(request.user, negotiation, **valid(DismissalForm(request.POST)))
    return HttpResponse()

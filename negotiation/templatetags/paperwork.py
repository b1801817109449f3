from typing import Any

from django import template

from negotiation.models import Negotiation, Phase
from negotiation.reports.catalogue import documents, missing_fonts

register = template.Library()


@register.inclusion_tag("history/downloads.html")
def downloads(negotiation: Negotiation) -> dict[str, Any]:
    is_agreed = negotiation.phase == Phase.AGREED
    return {
        "negotiation": negotiation,
        "documents": [d for d in documents(negotiation) if d.ready and d.usual],
        "has_paperwork": is_agreed and bool(negotiation.current_version.outline["vendors"]),
        "missing_fonts": missing_fonts(negotiation),
    }

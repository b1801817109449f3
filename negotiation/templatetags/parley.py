import hashlib
import json
import re
from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html

from negotiation.display.protocol import plain_name
from negotiation.objectives.words import titled
from solver.text import numbers

_INNER_REGION = re.compile(r'<div class="region".*?<!--/-->', re.DOTALL)
register = template.Library()
register.filter(numbers.figure)
register.filter(titled)
register.filter(plain_name)


@register.simple_block_tag(takes_context=True)
def region(context: template.Context, content: str, name: str) -> str:
    """A part of a page that follows along. The browser swaps it only if its digest has changed.

    A region within it is swapped by itself, and so counts for nothing in the digest.
    """
    digest = hashlib.sha256(_INNER_REGION.sub("", content).encode()).hexdigest()[:12]
    swap = format_html(' hx-swap-oob="{}"', "true") if context.get("swapping") else ""
    return format_html(
        '<div class="region" id="{}" data-digest="{}"{}>{}</div><!--/-->',
        name,
        digest,
        swap,
        content,
    )


@register.filter
def moment(value: datetime) -> str:
    """The browser rewrites it in the reader's own time zone."""
    text = f"{timezone.localtime(value):%d %b %H:%M %Z}"
    return format_html('<time datetime="{}">{}</time>', value.isoformat(), text)


@register.filter
def as_json(value: Any) -> str:
    return json.dumps(value, sort_keys=True)

from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from negotiation.config.celery import IMPATIENT, app
from negotiation.models import Worker


def _broker() -> bool:
    with app.connection_for_write(transport_options=IMPATIENT) as connection:
        return bool(connection.ensure_connection(max_retries=0).default_channel)


def _holds(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception:
        return False


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    checks = {
        "database": lambda: Worker.objects.count() >= 0,
        "broker": _broker,
        "worker": Worker.any_alive,
    }
    found = {name: _holds(check) for name, check in checks.items()}
    return JsonResponse(found, status=200 if all(found.values()) else 503)

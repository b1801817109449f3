from datetime import timedelta

from django.utils import timezone

from negotiation.models import Strike
from negotiation.services.base import Throttled


def check(key: str, most: int, minutes: int) -> None:
    since = timezone.now() - timedelta(minutes=minutes)
    if Strike.objects.filter(key=key, at__gt=since).count() >= most:
        wait = "a minute" if minutes == 1 else f"{minutes} minutes"
        raise Throttled(f"That was too many tries in a short time. Please wait {wait}.")


def strike(key: str) -> None:
    Strike.objects.filter(at__lt=timezone.now() - timedelta(hours=1)).delete()
    Strike.objects.create(key=key)


def spend(key: str, most: int, minutes: int) -> None:
    check(key, most, minutes)
    strike(key)

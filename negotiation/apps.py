from django.apps import AppConfig
from django.db.models.signals import post_migrate


class NegotiationConfig(AppConfig):
    name = "negotiation"

    def ready(self) -> None:
        from negotiation.services.records.signing import make_key

        post_migrate.connect(make_key, sender=self)

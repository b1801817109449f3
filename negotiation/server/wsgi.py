import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "negotiation.config.settings")
application = get_wsgi_application()

if settings.REDIS_URL:
    from negotiation.services.queue import load_broker_client

    load_broker_client()
else:
    from negotiation.worker.startup import start_embedded

    start_embedded()

import gc

from a2wsgi import WSGIMiddleware
from django.utils.module_loading import import_string

from negotiation.server import wsgi

# Every view is synchronous. A fixed pool of threads bounds the database connections, and costs
# less per request than the new thread that Django's own ASGI handler gives each request.
_django = WSGIMiddleware(wsgi.application, workers=8)  # type: ignore[arg-type]
application = import_string("negotiation.server.polling.QuietPolls")(_django)
gc.freeze()  # What is loaded by now lives for ever, so collections need not walk it.

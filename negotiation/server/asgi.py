import gc

from a2wsgi import WSGIMiddleware
from django.utils.module_loading import import_string

from negotiation.server import wsgi

# Every view is synchronous. A fixed pool of threads bounds the database connections, and costs
# less per request than the new thread that Django's own ASGI handler gives each request.
# The queue for a response has no limit, so that no thread waits for a client that does not read.
_django = WSGIMiddleware(wsgi.application, workers=8, send_queue_size=0)  # type: ignore[arg-type]
# These two can be imported only now that Django is set up.
_whole_requests = import_string("negotiation.server.intake.WholeRequests")(_django)
application = import_string("negotiation.server.polling.QuietPolls")(_whole_requests)
gc.freeze()  # What is loaded by now lives for ever, so collections need not walk it.
# A request makes thousands of objects that are gone by its end. With the usual threshold of 700
# they are walked several times, and every few seconds all pages wait 50 ms for a full collection.
gc.set_threshold(20_000)

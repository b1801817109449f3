from a2wsgi import WSGIMiddleware

from negotiation.config import wsgi

# Every view is synchronous. A fixed pool of threads bounds the database connections, and costs
# less per poll than the new thread that Django's own ASGI handler gives each request.
application = WSGIMiddleware(wsgi.application, workers=8)  # type: ignore[arg-type]

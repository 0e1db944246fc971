from rest_framework.routers import SimpleRouter

from annotation.features.batches import api

_router = SimpleRouter(trailing_slash=False, use_regex_path=False)
_router.register("batches", api.Batches, basename="batch")

api_routes = _router.urls

from django.urls import URLResolver, get_resolver


def routes(patterns=None, namespaces=(), parameters=()):
    """Each route's full name, the names of its parameters, and its URLPattern."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        own = (*parameters, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, (*namespaces, each.namespace), own)
        else:
            yield ":".join(filter(None, (*namespaces, each.name))), own, each

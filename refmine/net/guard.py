"""Which addresses a page may be fetched from. Nothing here connects."""

import socket
from collections.abc import Callable
from ipaddress import IPv6Address, ip_address, ip_network

from refmine.errors import worded
from refmine.net.errors import WebError

#: Gives the addresses that may be connected to for a host's name, or raises WebError.
Guard = Callable[[str], list[str]]

_UNICAST = ip_network("2000::/3")
# Older Pythons call some of these global. The last two, Teredo and 6to4, wrap IPv4 addresses.
_SPECIAL = [
    ip_network(block)
    for block in ("192.0.0.0/24", "192.88.99.0/24", "3fff::/20", "2001::/23", "2002::/16")
]


def is_public(address: str) -> bool:
    try:
        ip = ip_address(address)
    except ValueError:
        return False
    # This also rules out IPv4 addresses written as IPv6, mapped or through NAT64.
    if isinstance(ip, IPv6Address) and (ip not in _UNICAST or ip.scope_id):
        return False
    return ip.is_global and not ip.is_multicast and not any(ip in block for block in _SPECIAL)


def any_addresses(host: str) -> list[str]:
    """For a service that an admin chose, which may well be on the private network."""
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise WebError(worded("the name %(host)s cannot be resolved", host=host)) from None
    return list(dict.fromkeys(str(each[4][0]) for each in found))


def public_addresses(host: str, resolve: Guard = any_addresses) -> list[str]:
    """The name is resolved once, and the caller connects to what is returned, not to the name."""
    addresses = resolve(host)
    if not addresses or not all(map(is_public, addresses)):
        raise WebError(worded("%(host)s is not a public address", host=host))
    return addresses

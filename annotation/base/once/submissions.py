"""One sending of a form, and its receipt.

Django masks the CSRF token anew for each page that it renders. So the token tells one showing of a
form from the next, and no form needs a field of its own for that.
"""

import base64
import json
from datetime import timedelta
from http.cookies import SimpleCookie

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils import timezone
from django.utils.crypto import salted_hmac

from annotation.base.files.services import checksum_of
from annotation.base.once.models import Receipt

TOKEN_FIELD = "csrfmiddlewaretoken"
KEPT_FOR = timedelta(days=1)


class Submission:
    def __init__(self, request: HttpRequest) -> None:
        files = [
            (field, file.name, checksum_of(file))
            for field, uploads in sorted(request.FILES.lists())
            for file in uploads
        ]
        sent = json.dumps([request.get_full_path(), sorted(request.POST.lists()), files])
        self._digest = _keyed("digest", sent).hex()
        self._page = _keyed("page", request.POST[TOKEN_FIELD]).hex()
        self._cipher = Fernet(base64.urlsafe_b64encode(_keyed("reply", sent)))
        names = (settings.CSRF_COOKIE_NAME, settings.SESSION_COOKIE_NAME)
        self._browser = {name: request.COOKIES.get(name, "") for name in names}

    def claim(self) -> bool:
        """Whether this is the first sending. Of several at one moment, only one is."""
        try:
            with transaction.atomic():
                Receipt.objects.create(digest=self._digest, page=self._page)
        except IntegrityError:
            return False
        return True

    def receipt(self) -> Receipt | None:
        return Receipt.objects.filter(digest=self._digest).first()

    def release(self) -> None:
        """Nothing was done, so the form may be sent again."""
        Receipt.objects.filter(digest=self._digest).delete()

    @transaction.atomic
    def keep(self, response: HttpResponse) -> None:
        cookies = response.cookies
        reply = {
            "status": response.status_code,
            "headers": dict(response.headers),
            "cookies": [morsel.OutputString() for morsel in cookies.values()],
            "content": base64.b64encode(response.content).decode(),
            # Signing in changes both cookies, and a second click may carry the old or the new.
            "browsers": [
                self._browser,
                self._browser
                | {name: cookies[name].value for name in self._browser if name in cookies},
            ],
        }
        sealed = self._cipher.encrypt(json.dumps(reply).encode()).decode()
        # Only a page's latest form can be a repeat: choosing A, then B, then A again is three acts.
        Receipt.objects.filter(page=self._page).exclude(reply="").delete()
        Receipt(digest=self._digest, page=self._page, reply=sealed).save()

    def reply_in(self, receipt: Receipt) -> HttpResponse | None:
        """None if it was given to another browser, or to this one before it signed out."""
        try:
            reply = json.loads(self._cipher.decrypt(receipt.reply))
        except InvalidToken:
            return None
        if self._browser not in reply["browsers"]:
            return None
        parts = {"status": reply["status"], "headers": reply["headers"]}
        if location := reply["headers"].get("Location"):
            response: HttpResponse = HttpResponseRedirect(location, **parts)
        else:
            response = HttpResponse(base64.b64decode(reply["content"]), **parts)
        for cookie in reply["cookies"]:
            response.cookies.update(SimpleCookie(cookie))
        return response


def forget_old_receipts() -> None:
    Receipt.objects.filter(updated_at__lt=timezone.now() - KEPT_FOR).delete()


def _keyed(purpose: str, text: str) -> bytes:
    return salted_hmac(
        f"once {purpose}", text.encode(errors="replace"), algorithm="sha256"
    ).digest()

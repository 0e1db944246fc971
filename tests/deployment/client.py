"""The API over real HTTP, as cheaply as possible: the load benchmark shares its cores."""

import json
import uuid
from http.client import HTTPConnection
from urllib.parse import urlsplit

from tests.web.processes import wait_for

#: For `refmine manage shell -c`. It prints the tokens of an admin and of some annotators.
ADD_PEOPLE = """
from django.contrib.auth.models import User
from annotation.core.accounts.services import create_token
for number in range({annotators} + 1):
    user = User.objects.create_user(f"person{{number}}", is_superuser=not number)
    print(create_token(user, "tests")[1])
"""


class RefusedError(Exception):
    def __init__(self, status, body):
        super().__init__(f"{status}: {body[:300]!r}")
        self.status = status


class Client:
    """One person. It keeps its connection open, as a browser does, if asked to."""

    def __init__(self, url, token, *, keep_alive=False, timeout=120):
        self.url, self._token, self._keep_alive = url, token, keep_alive
        self._connection = HTTPConnection(urlsplit(url).netloc, timeout=timeout)

    def send(self, method, path, body=None, content_type="application/json"):
        headers = {"Authorization": f"Token {self._token}", "Content-Type": content_type}
        try:
            self._connection.request(method, f"/api/v1/{path}", body, headers)
            response = self._connection.getresponse()
            content = response.read()
        except BaseException:
            self._connection.close()
            raise
        if not self._keep_alive:
            self._connection.close()
        if response.status >= 300:
            raise RefusedError(response.status, content)
        return content

    def get(self, path):
        return json.loads(self.send("GET", path))

    def post(self, path, **body):
        return json.loads(self.send("POST", path, json.dumps(body).encode()))

    def upload(self, path, name, content, /, **fields):
        boundary = uuid.uuid4().hex
        parts = [(f'name="{field}"', value.encode()) for field, value in fields.items()]
        parts.append((f'name="file"; filename="{name}"', content))
        opening = f"--{boundary}\r\nContent-Disposition: form-data; ".encode()
        body = b"".join(
            opening + f"{head}\r\n\r\n".encode() + data + b"\r\n" for head, data in parts
        )
        body += f"--{boundary}--\r\n".encode()
        return json.loads(
            self.send("POST", path, body, f"multipart/form-data; boundary={boundary}")
        )

    def new_project(self, annotators=0, **fields):
        """Its path. The annotators are the first of ADD_PEOPLE's."""
        project = "projects/{id}".format(**self.post("projects", name="Revista Andina", **fields))
        for number in range(1, annotators + 1):
            self.post(f"{project}/members", username=f"person{number}", role="annotator")
        return project

    def import_lines(self, project, lines):
        """The id of the job."""
        content = "\n".join(lines).encode()
        return self.upload(f"{project}/documents", "lista.txt", content, split="lines")["job_id"]

    def finished(self, job_id, seconds=300, pause=0.2):
        def ended():
            job = self.get(f"jobs/{job_id}")
            return job["finished_at"] and job

        return wait_for(ended, seconds, pause)

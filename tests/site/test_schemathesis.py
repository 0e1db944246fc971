"""Generated requests to every operation of the schema, in this process.

FUZZ_EXAMPLES=100 goes deeper, and FUZZ_ONLY=/projects keeps to the paths that hold that text.
"""

import os
import socket
from collections import defaultdict

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from annotation.core.accounts.services import create_token
from tests.site.furnished import reference
from tests.training.rules.journal import AUTOMATON
from tests.web.people import PASSWORD

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 3))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
SURROGATE = "a\ud800"
AWKWARD = {"integer": [10**30], "number": [1e308], "string": ["a\0b", SURROGATE]}
#: It would store a generated address for web search. The tests of the journals cover it.
LEFT_OUT = "PATCH /api/v1/web-search"


@pytest.fixture
def application(monkeypatch, furnished):
    """The site, unable to reach any host. No job runs, since no request is committed."""
    reached = []

    def refuse(*arguments, **_):
        reached.append(arguments)
        raise OSError("this test has no network")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    # They would close the test's transaction. Django's own client connects them again.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)
    assert reached == []


def real_values(ids):
    """What a generated request cannot guess, by the name of its parameter or field."""
    return ids | {
        "id": ids["pk"],
        "ids": [ids["reference_id"]],
        "project_ids": [ids["project_id"]],
        "dataset_ids": [ids["dataset_id"]],
        "candidate_id": ids["version_id"],
        "job_id": str(ids["job_id"]),
        "old_password": PASSWORD,
        "table": "fields",
        "user": ids["pk"],
    }


def make_real(case, values):
    values = values | ({"id": values["token_id"]} if "/tokens/" in case.path else {})
    if "/rules/automata" in case.path:
        values["text"] = AUTOMATON
    if case.media_type == "multipart/form-data":
        values["file"] = reference(9).text.encode()
    for part in (case.path_parameters, case.query, case.body):
        if isinstance(part, dict):
            part.update({name: values[name] for name in part.keys() & values.keys()})


class Fuzzer:
    def __init__(self, values, headers):
        self.values, self.headers = values, headers
        self.statuses, self.faults = defaultdict(set), {}

    def exercise(self, operation):
        cases = self.generate(operation, GenerationMode.POSITIVE)
        if len(operation.body) or len(operation.query):
            self.generate(operation, GenerationMode.NEGATIVE)
        for case in awkward(cases[min(cases)]):
            self.send(case)

    def generate(self, operation, mode):
        """One case for each status that was answered."""
        cases = {}

        @given(operation.as_strategy(mode), st.integers(0, 3))
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        def send(case, dice):
            if dice < 3:
                make_real(case, self.values)
            cases.setdefault(self.send(case), case)

        send()
        return cases

    def send(self, case):
        with transaction.atomic():
            response = case.call(base_url="http://localhost", headers=self.headers)
            transaction.set_rollback(True)
        label = case.operation.label
        self.statuses[label].add(response.status_code)
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            sent = ascii([case.path_parameters, case.query, case.body])
            self.faults.setdefault(f"{label}: {str(group.exceptions[0])[:400]}", sent[:400])
        return response.status_code


def awkward(case):
    """The case with each field in turn given what databases refuse, which chance seldom finds.

    A choice in the query, such as a format, is given each of its values instead.
    """
    operation = case.operation
    parts = {"path_parameters": case.path_parameters or {}, "query": case.query or {}}
    fields = [
        (part, each.name, each.definition["schema"])
        for part in parts
        for each in getattr(operation, part)
    ]
    if case.media_type == "application/json" and isinstance(case.body, dict):
        parts["body"] = case.body
        name = operation.definition.raw["requestBody"]["content"][case.media_type]["schema"]["$ref"]
        body = operation.schema.raw_schema["components"]["schemas"][name.rpartition("/")[2]]
        fields += [("body", *field) for field in body.get("properties", {}).items()]
    for part, name, shape in fields:
        for value in (part == "query" and shape.get("enum")) or AWKWARD.get(
            shape.get("items", shape).get("type"), []
        ):
            if part == "body" or value != SURROGATE:
                changed = parts[part] | {name: [value] if "items" in shape else value}
                media_type = {"media_type": case.media_type, "body": case.body}
                yield operation.Case(**media_type | parts | {part: changed})


def test_no_request_gives_a_500_or_departs_from_the_schema(application, furnished, site_admin):
    headers = {"Authorization": f"Token {create_token(site_admin, 'fuzz')[1]}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema", application)
    schema.config.generation.update(allow_extra_parameters=False)
    fuzzer = Fuzzer(real_values(furnished), headers)
    for operation in (each.ok() for each in schema.get_all_operations()):
        if operation.label != LEFT_OUT and os.environ.get("FUZZ_ONLY", "") in operation.path:
            fuzzer.exercise(operation)
    assert not fuzzer.faults, "\n".join(f"{fault}\n{sent}" for fault, sent in fuzzer.faults.items())
    # Refusals alone would show little.
    refused = {label: seen for label, seen in fuzzer.statuses.items() if min(seen) >= 300}
    print(f"{len(fuzzer.statuses)} operations. Always refused: {refused}")
    assert len(refused) <= len(fuzzer.statuses) / 5, refused

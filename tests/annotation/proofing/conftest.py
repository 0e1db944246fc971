import pytest

from tests.annotation.proofing.paper import Paper, pdf


@pytest.fixture
def upload(team, run_jobs):
    return lambda content, name, **choices: Paper(team, run_jobs, content, name, **choices)


@pytest.fixture
def paper(upload):
    return upload(pdf(), "floods.pdf")

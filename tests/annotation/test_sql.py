from datetime import timedelta

import pytest
from django.contrib.auth.models import Group, User
from django.db import connection
from django.db.models.functions import Length
from django.utils import timezone

from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.base.sql import cached_query, execute
from annotation.core.accounts.models import Token
from annotation.core.accounts.services import create_token
from tests.annotation.jobs.sample_kinds import add_groups


@pytest.fixture
def users(make_user):
    return [make_user(name) for name in ("ana", "beto", "o'higgins", "rita")]


@cached_query
def among(ids, *, but=False):
    return (User.objects.exclude if but else User.objects.filter)(pk__in=ids).order_by("pk")


def test_lists_of_any_length_give_what_the_plain_query_gives(users):
    for count in range(5):
        ids = [user.pk for user in users[:count]]
        assert (among(ids), among(set(ids), but=True)) == (users[:count], users[count:])


def test_it_is_built_once_and_takes_new_values_each_time(users):
    built = []

    @cached_query
    def named(name, since):
        built.append(name)
        return User.objects.filter(username=name, date_joined__gt=since)

    now = timezone.now()
    assert named("o'higgins", now - timedelta(hours=1)) == [users[2]]
    assert named("ana", now - timedelta(hours=1)) == [users[0]]
    assert named("ana", now) == []
    assert len(built) == 1


def test_instances_come_with_their_types_and_annotations(users, django_assert_num_queries):
    made, _secret = create_token(users[2], "script")
    tokens = Token.objects.annotate(size=Length("name"))
    (token,) = cached_query(lambda user: tokens.filter(user=user))(users[2].pk)
    with django_assert_num_queries(0):
        assert (token.size, token.created_at) == (6, made.created_at)


def test_every_kind_of_field_is_read_as_the_orm_reads_it(users):
    enqueue(add_groups.bind(count=4), user=users[0])
    (job,) = cached_query(lambda user: Job.objects.filter(created_by=user))(users[0].pk)
    read, expected = (
        [(type(value), value) for name, value in sorted(vars(row).items()) if name != "_state"]
        for row in (job, Job.objects.get())
    )
    assert read == expected


@pytest.mark.parametrize("name", ["plain", "o'higgins", "100%s", "a?b", "ñandú"])
def test_a_constant_in_the_function_stays_a_value(make_user, name):
    user = make_user("ana", last_name=name)
    users = User.objects.filter(last_name=name, last_name__contains=name, is_staff=False)
    assert cached_query(lambda pk: users.filter(pk=pk).exclude(pk=-1))(user.pk) == [user]


def test_it_goes_on_working_on_a_new_connection(transactional_db, users):
    assert among([users[0].pk]) == users[:1]
    connection.close()
    assert among([users[1].pk]) == users[1:2]


def test_a_number_too_large_for_the_database_finds_nothing(users):
    assert cached_query(lambda pk: User.objects.filter(pk=pk))(10**30) == []


def test_a_write_counts_its_rows_and_stores_times_as_the_orm_does(users):
    now = timezone.now()
    assert execute("UPDATE auth_user SET last_login = %s WHERE id > %s", now, users[1].pk) == 2
    assert list(User.objects.filter(last_login=now).order_by("pk")) == users[2:]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite keeps no plans to list")
def test_postgresql_keeps_the_plans_of_cached_queries_alone(users):
    for user in users:
        among([user.pk])
        Group.objects.filter(pk=user.pk).first()
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        kept = " ".join(statement for (statement,) in cursor.fetchall())
    assert '"auth_user"."id" IN' in kept and "auth_group" not in kept

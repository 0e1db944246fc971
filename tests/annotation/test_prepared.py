from datetime import timedelta

import pytest
from django.contrib.auth.models import Group, User
from django.db import IntegrityError, connection, transaction
from django.db.models.functions import Length
from django.utils import timezone

from annotation.base.prepared import (
    deleting,
    insert,
    prepared,
    prepared_write,
    save,
    update,
    updating,
)
from annotation.core.accounts.models import Token
from annotation.core.accounts.services import create_token


@pytest.fixture
def users(make_user):
    return [make_user(name) for name in ("ana", "beto", "o'higgins", "rita")]


@prepared
def among(ids, *, but=False):
    return (User.objects.exclude if but else User.objects.filter)(pk__in=ids).order_by("pk")


def test_lists_of_any_length_give_what_the_plain_query_gives(users):
    for count in range(5):
        ids = [user.pk for user in users[:count]]
        assert (among(ids), among(set(ids), but=True)) == (users[:count], users[count:])


def test_it_is_built_once_and_takes_new_values_each_time(users):
    built = []

    @prepared
    def named(name, since):
        built.append(name)
        return User.objects.filter(username=name, date_joined__gt=since).values_list("email")

    now = timezone.now()
    assert named("o'higgins", now - timedelta(hours=1)) == [("o'higgins@example.org",)]
    assert named("ana", now - timedelta(hours=1)) == [("ana@example.org",)]
    assert named("ana", now) == []
    assert len(built) == 1


@pytest.mark.parametrize(
    "shape",
    [
        lambda rows: rows.values("created_at", "user__is_active", size=Length("name")),
        lambda rows: rows.values_list("user__username", "created_at"),
        lambda rows: rows.values_list("created_at", flat=True),
    ],
)
def test_rows_have_the_shape_and_types_of_the_plain_querys(users, shape):
    create_token(users[0], "script")
    rows = prepared(lambda user: shape(Token.objects.filter(user=user)))(users[0].pk)
    assert rows == list(shape(Token.objects.all())) != []


def test_instances_come_with_their_relations_and_annotations(users, django_assert_num_queries):
    create_token(users[2], "script")
    tokens = Token.objects.select_related("user").annotate(size=Length("name"))
    with django_assert_num_queries(1):
        (token,) = prepared(lambda user: tokens.filter(user=user))(users[2].pk)
        assert (token.size, token.user.date_joined) == (6, users[2].date_joined)


@pytest.mark.parametrize("name", ["plain", "o'higgins", "100%s", "a?b", "ñandú"])
def test_a_constant_in_the_function_stays_a_value(make_user, name):
    user = make_user("ana", last_name=name)
    users = User.objects.filter(last_name=name, last_name__contains=name, is_staff=False)
    assert prepared(lambda pk: users.filter(pk=pk).exclude(pk=-1))(user.pk) == [user]


def test_instances_are_inserted_and_updated(db):
    first, second = Group(name="50% 'a'"), Group(name="b")
    insert([first, second])
    second.name = "c"
    save(second)
    first.name = "not stored"
    update(first, [])
    again = Group(name="c")
    insert([again], on_conflict="(name) DO UPDATE SET name = 'd'")
    assert dict(Group.objects.values_list()) == {first.pk: "50% 'a'", second.pk: "d"}
    assert again.pk == second.pk
    with pytest.raises(IntegrityError), transaction.atomic():
        save(Group(name="d"))


def test_it_goes_on_working_on_a_new_connection(transactional_db, users):
    assert among([users[0].pk]) == users[:1]
    connection.close()
    assert among([users[1].pk]) == users[1:2]


def test_a_number_too_large_for_the_database_finds_nothing(users):
    assert prepared(lambda pk: User.objects.filter(pk=pk))(10**30) == []


def test_writes_take_new_values_each_time_and_count_their_rows(users):
    rename = prepared_write(
        lambda ids, name: updating(User.objects.filter(pk__in=ids), last_name=name)
    )
    assert (rename([users[0].pk, users[1].pk], "O'Neil %s"), rename([], "Nadie")) == (2, 0)
    assert [user.last_name for user in among([user.pk for user in users[1:3]])] == ["O'Neil %s", ""]

    for user in users:
        create_token(user, "script")
    revoke = prepared_write(lambda user: deleting(Token.objects.filter(user=user)))
    assert [revoke(user.pk) for user in (users[0], users[0], users[1])] == [1, 0, 1]
    assert Token.objects.count() == 2


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite keeps no plans to list")
def test_postgresql_keeps_the_plans_of_prepared_queries_alone(users):
    for user in users:
        among([user.pk])
        Group.objects.filter(pk=user.pk).first()
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        kept = " ".join(statement for (statement,) in cursor.fetchall())
    assert '"auth_user"."id" IN' in kept and "auth_group" not in kept

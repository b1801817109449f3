"""Seating a table takes a third of a second, so a fixture copies the rows of its first one."""

import sys
from copy import copy
from functools import wraps

from django.conf import settings
from django.db import connection

from negotiation.caching import Kept
from negotiation.models import Account


def made_once(make_table):
    """For a function that takes no arguments, and only makes a Table and plays on it."""
    rows, original = {}, None

    @wraps(make_table)
    def table():
        nonlocal rows, original
        starts_alike = not Account.objects.exists() and not settings.MAIL_CONFIGURED
        if connection.vendor != "sqlite" or not starts_alike:
            return make_table()
        if original:
            _insert(rows)
            _forget_results()
        else:
            before = _rows()
            original = make_table()
            rows = {name: found for name, found in _rows().items() if not before[name]}
        return _copy_of(original)

    return table


def _rows():
    names = connection.introspection.table_names()
    with connection.cursor() as cursor:
        return {name: cursor.execute(f"SELECT * FROM {name}").fetchall() for name in names}


def _insert(tables):
    with connection.cursor() as cursor:
        for name, rows in tables.items():
            for row in rows:
                cursor.execute(f"INSERT INTO {name} VALUES ({', '.join(['%s'] * len(row))})", row)


def _forget_results():
    """A copy has the very ids and times by which results are kept, and another future."""
    for name, module in list(sys.modules.items()):
        if name.startswith("negotiation."):
            for value in vars(module).values():
                if type(value) is Kept:
                    value._results.clear()


def _copy_of(original):
    table = copy(original)
    table.seats = list(table.now.seats.all())
    table.host = original.host.twin()
    table.players = [player.twin() for player in original.players]
    return table

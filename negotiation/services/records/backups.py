"""A backup that either database can read, which is also how to move from one to the other."""

import gzip
import json
import zlib
from datetime import datetime
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader

from negotiation.services.base import one_moment
from solver.errors import InputError

APP = "negotiation"
_DAMAGED = "This is not a Parley backup, or it is damaged."
_FLEETING = ("worker", "strike", "account_groups", "account_user_permissions")


def _models(registry: Any) -> list[Any]:
    every = registry.get_app_config(APP).get_models(include_auto_created=True)
    return [model for model in every if model._meta.model_name not in _FLEETING]


def dump() -> bytes:
    with one_moment():
        tables = {
            m._meta.model_name: list(m._base_manager.order_by("pk").values()) for m in _models(apps)
        }
    [(_, migration)] = MigrationLoader(None).graph.leaf_nodes(APP)
    data = {"parley_backup": migration, "tables": tables}
    return gzip.compress(json.dumps(data, default=datetime.isoformat).encode())


def restore(content: bytes) -> None:
    """Load the rows into the schema that they were saved from, then migrate onward."""
    try:
        data = json.loads(gzip.decompress(content))
        target, tables = (APP, data["parley_backup"]), data["tables"]
    except (OSError, EOFError, ValueError, LookupError, TypeError, zlib.error):
        raise InputError.at("", _DAMAGED) from None
    loader = MigrationLoader(connection)
    if target not in loader.graph.nodes:
        raise InputError.at("", "This backup was made by a newer Parley.")
    accounts = apps.get_model(APP, "Account")
    if (
        accounts._meta.db_table in connection.introspection.table_names()
        and accounts.objects.exists()
    ):
        raise InputError.at("", "The database already has accounts. Restore into an empty one.")
    call_command("migrate", *target, verbosity=0)
    try:
        _load(_models(loader.project_state(target).apps), tables)
    except (LookupError, TypeError, ValueError, ValidationError, IntegrityError, DataError):
        raise InputError.at("", _DAMAGED) from None
    finally:
        call_command("migrate", verbosity=0)


@transaction.atomic
def _load(models: list[Any], tables: dict[str, list[dict[str, Any]]]) -> None:
    for model in models:
        model._base_manager.all()._raw_delete(connection.alias)
        for row in tables[model._meta.model_name]:
            model(**row).save_base(raw=True, force_insert=True)
    for statement in connection.ops.sequence_reset_sql(no_style(), models):
        connection.cursor().execute(statement)

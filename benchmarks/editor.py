"""The editor's processor time on 1,500 items and 12,000 bids, against the bakery's.

python -m benchmarks.editor
"""

import os
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import django
from django.core.management import call_command

from solver import parse_problem
from solver.examples import example
from solver.files.tables import flatten
from solver.problem import Tender

ITEMS, VENDORS, REPEATS = 1_500, 8, 11


def catalogue() -> Tender:
    rng = random.Random(1)
    items = [
        {"name": f"P-{n}", "description": f"Part {n}", "demand": rng.randint(10, 999), "unit": "pc"}
        for n in range(ITEMS)
    ]
    vendors = [{"name": f"Vendor {n}", "values": {"Quality": 60 + n}} for n in range(VENDORS)]
    bids = [
        {"vendor": vendor["name"], "item": item["name"], "price": rng.randint(300, 900) / 100}
        | {"values": {"Lead time": rng.randint(3, 30)}}
        for item in items
        for vendor in vendors
    ]
    cap = {"of": "value", "each": ["vendor"], "share": True, "at_most": 0.4}
    quality = {"name": "quality", "kind": "average", "of": "Quality", "sense": "max"}
    tender = parse_problem(
        {"format": 1, "name": "Catalogue", "items": items, "vendors": vendors, "bids": bids}
        | {"rules": {"limits": [cap]}, "objectives": [{"name": "spend", "kind": "spend"}, quality]}
    )
    assert isinstance(tender, Tender)
    return tender


def milliseconds(request: Callable[[], object], repeats: int = REPEATS) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        request()
        times.append(1000 * (time.process_time() - start))
    return median(times)


def measure(tender: Tender) -> dict[str, float]:
    from django.test import Client
    from django.urls import reverse

    from negotiation.models import Account
    from negotiation.pages.editor import SECTIONS
    from negotiation.services.tenders import drafts

    buyer = Account.objects.create_user(f"{len(tender.bids)}@example.org", is_facilitator=True)
    client = Client(headers={"Host": "localhost"})
    client.force_login(buyer, "django.contrib.auth.backends.ModelBackend")
    draft = drafts.create(buyer, flatten(tender))
    item, vendor = (draft.tables["rows"][table][0]["id"] for table in ("items", "vendors"))
    address = {section: reverse("editor", args=[draft.pk, section]) for section in SECTIONS}
    assert client.get(address["items"]).status_code == 200
    times = {f"view {s}": milliseconds(partial(client.get, address[s])) for s in SECTIONS}
    for section, cell in (("items", f"{item}.demand"), ("bids", f"{vendor}-{item}.price")):
        post = {"cell": f"{section}.{cell}", "text": "500"}
        times[f"save in {section}"] = milliseconds(partial(client.post, address[section], post))
    review = partial(client.get, address["items"], {"review": 1})
    return times | {"the check that follows": milliseconds(review, repeats=1)}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {
            "PARLEY_DATA_DIR": folder,
            "DJANGO_SETTINGS_MODULE": "negotiation.config.settings",
        }
        os.environ.pop("DATABASE_URL", None)
        django.setup()
        call_command("migrate", verbosity=0)
        bakery = example("bakery")
        assert isinstance(bakery, Tender)
        small, large = measure(bakery), measure(catalogue())
    print(f"{'ms':24}{'bakery':>8}{'large':>8}{'ratio':>8}")
    for name, took in large.items():
        print(f"{name:24}{small[name]:8.1f}{took:8.1f}{took / small[name]:8.1f}")


if __name__ == "__main__":
    main()

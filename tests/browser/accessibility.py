"""axe-core, run on a page as it stands."""

from axe_playwright_python.sync_playwright import Axe

_SCRIPT = Axe().axe_script
_ALSO = {"label-content-name-mismatch": {"enabled": True}}
"""A control's name must hold its visible words, or it cannot be worked by voice."""


def findings(page, only=None):
    """By every rule that axe has on by default, its best practices and `_ALSO`; or by one."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_SCRIPT)
    options = {"resultTypes": ["violations"]} | ({"runOnly": [only]} if only else {"rules": _ALSO})
    violations = page.evaluate("async (options) => (await axe.run(options)).violations", options)
    return [
        f"{page.url}: {violation['id']}: {node['html'][:160]} {node['failureSummary']}"
        for violation in violations
        for node in violation["nodes"][:3]
    ]

"""Where everything that an earlier release had in `solver` is now.

Keys are paths below `solver`, and values are full paths. A value may itself be an old path, so an
entry need not be rewritten when its code moves again.
"""

_COLUMN_RULES = "solver.old_names.column_rules"

MOVED = {
    "advice.pin_limits": ["solver.advice.pins.limits"],
    "compliance": ["solver.award.recheck"],
    "consistency": ["solver.problem.consistency"],
    "engine": ["solver.solving.engine"],
    "evaluation": ["solver.award.worth"],
    "files.award_file": ["solver.reading.award_file"],
    "files.cells.headers": ["solver.text.names", "solver.reading.wording.headings"],
    "files.sheets": ["solver.reading.cells"],
    "files.sheets.applying": ["solver.reading.applying"],
    "files.sheets.arithmetic": [
        _COLUMN_RULES,
        "solver.reading.columns.arithmetic",
        "solver.reading.columns.comparing",
    ],
    "files.sheets.bid_list": ["solver.files.sheets.layout"],
    "files.sheets.blocks": [_COLUMN_RULES, "solver.reading.columns.vendors_above"],
    "files.sheets.brevity": ["solver.reading.account.brevity"],
    "files.sheets.cells": ["solver.files.cells.sheet", "solver.files.cells.formats"],
    "files.sheets.columns": ["solver.reading.tables.profiles"],
    "files.sheets.corrections": ["solver.reading.detection.corrections"],
    "files.sheets.delimited": ["solver.files.cells.delimited"],
    "files.sheets.detection": ["solver.reading.detection.proposal"],
    "files.sheets.doubts": ["solver.reading.account.suspects"],
    "files.sheets.excel": ["solver.files.cells.excel"],
    "files.sheets.explained": ["solver.reading.detection.unheaded_tables"],
    "files.sheets.facts": ["solver.reading.lines.quoted"],
    "files.sheets.figures": ["solver.reading.wording.figures"],
    "files.sheets.finishing": ["solver.reading.tender.finishing"],
    "files.sheets.flags": ["solver.reading.account.flags"],
    "files.sheets.forms": ["solver.reading.tables.letterheads"],
    "files.sheets.headed": [_COLUMN_RULES, "solver.reading.columns.vendors_in_headings"],
    "files.sheets.headers": ["solver.files.cells.headers", "solver.files.sheets.headings"],
    "files.sheets.headings": ["solver.reading.wording.headings"],
    "files.sheets.interpret": ["solver.files.sheets.layout"],
    "files.sheets.items": ["solver.reading.matching.same_items"],
    "files.sheets.labels": ["solver.reading.lines.row_words"],
    "files.sheets.layout": ["solver.old_names.first_layouts"],
    "files.sheets.lines": ["solver.reading.lines.price_tables"],
    "files.sheets.lists": [
        _COLUMN_RULES,
        "solver.reading.columns.vendor_column",
        "solver.reading.columns.item_columns",
    ],
    "files.sheets.margins": ["solver.reading.lines.margins"],
    "files.sheets.matrices": [
        _COLUMN_RULES,
        "solver.reading.tables.edges",
        "solver.reading.tables.context",
        "solver.reading.columns.scorecard_columns",
    ],
    "files.sheets.measures": ["solver.reading.wording.measures"],
    "files.sheets.money": ["solver.reading.tender.currencies"],
    "files.sheets.names": ["solver.reading.wording.vendor_names"],
    "files.sheets.naming": ["solver.reading.detection.form_vendors"],
    "files.sheets.ods": ["solver.files.cells.ods"],
    "files.sheets.offers": ["solver.reading.lines.row_prices"],
    "files.sheets.outcome": ["solver.reading.outcome"],
    "files.sheets.plan": ["solver.reading.plan"],
    "files.sheets.prices": [
        _COLUMN_RULES,
        "solver.reading.columns.price_column",
        "solver.reading.columns.charges",
        "solver.old_names.retired",
    ],
    "files.sheets.proof": ["solver.reading.account.proof"],
    "files.sheets.reading": ["solver.reading.tender.traced"],
    "files.sheets.recognition": [
        _COLUMN_RULES,
        "solver.reading.detection.table_kinds",
        "solver.reading.detection.turned_tables",
    ],
    "files.sheets.recording": ["solver.reading.tender.recording"],
    "files.sheets.regions": ["solver.reading.tables.regions"],
    "files.sheets.repeats": ["solver.reading.detection.copies"],
    "files.sheets.roles": [
        _COLUMN_RULES,
        "solver.reading.columns.item_columns",
        "solver.reading.columns.draft",
        "solver.reading.columns.cell_checks",
        "solver.reading.columns.leftovers",
    ],
    "files.sheets.rows": ["solver.reading.lines.row_kinds"],
    "files.sheets.scorecards": ["solver.reading.lines.scorecards"],
    "files.sheets.siblings": ["solver.reading.detection.saved_plans"],
    "files.sheets.sides": [
        _COLUMN_RULES,
        "solver.reading.columns.blocks",
        "solver.reading.columns.grid",
        "solver.reading.columns.vendor_doubts",
    ],
    "files.sheets.table": ["solver.files.sheets.layout"],
    "files.sheets.terms": ["solver.reading.lines.term_columns"],
    "files.sheets.units": ["solver.reading.wording.units", "solver.reading.wording.pack_words"],
    "files.sheets.vocabulary": ["solver.reading.wording.vocabulary"],
    "files.sheets.weights": ["solver.reading.tender.weights"],
    "goal": ["solver.model.goal"],
    "matrix": ["solver.model.matrix"],
    "method.preparation": ["solver.advice.preparation"],
    "numbers": ["solver.text.numbers"],
    "optimiser": ["solver.solving.optimiser"],
    "payoff": ["solver.method.payoff"],
    "preparation": ["solver.advice.preparation"],
    "schema": ["solver.problem.fields"],
    "search": ["solver.solving.search"],
    "search.board": ["solver.solving.search.board"],
    "search.builder": ["solver.solving.search.builder"],
    "search.scout": ["solver.solving.search.scout"],
    "search.structure": ["solver.solving.search.structure"],
    "solving.budget": ["solver.budget"],
    "solving.goal": ["solver.model.goal"],
    "solving.matrix": ["solver.model.matrix"],
    "step": ["solver.method.step"],
    "validation": ["solver.problem.parsing"],
    "weighting": ["solver.problem.scores"],
    "wording": ["solver.method.verdicts", "solver.text.words"],
}
"""Each module that is gone, with the modules that hold its contents. The first with a name wins."""

MOVED_PACKAGES = {"files.cells": "solver.reading.cells"}
"""Each package that has moved with its submodules: "a.b": "solver.c" leads solver.a.b.x to
solver.c.x. An entry in `MOVED` for the package or for one of its submodules comes first."""

SPLIT = {
    "advice.conflicts": ["solver.problem.sentences"],
    "files": ["solver.reading.loading", "solver.old_names.first_layouts"],
    "files.workbook": ["solver.reading.own_workbook"],
    "model.tender": ["solver.model.objectives"],
    "solving.scaling": ["solver.model.sizes"],
}
"""Each module that is still there, with the modules that hold what has left it."""

RENAMED: dict[str, dict[str, str]] = {
    "files.tables": {"Column": "solver.files.tables.TenderColumn"},
    "model.constraints": {"rebates": "solver.model.offers.conditional_offers"},
    "files.sheets.columns": {
        "Column": "solver.reading.tables.profiles.ColumnProfile",
        "ColumnProfile.role": "_role",
    },
    "files.sheets.facts": {
        "Facts": "solver.reading.lines.quoted.QuotedTable",
        "Offer": "solver.reading.lines.quoted.QuotedPrice",
    },
    "files.sheets.labels": {"Labels": "solver.reading.lines.row_words.RowWords"},
    "files.sheets.lines": {"read_facts": "solver.reading.lines.price_tables.read_table"},
    "files.sheets.offers": {"Offers": "solver.reading.lines.row_prices.RowPrices"},
    "model.layout": {"Column": "solver.model.layout.ColumnTag"},
    "model.matrix": {"Matrix.squeezed": "solver.old_names.retired.squeezed"},
    "model.variables": {
        "Offer": "solver.model.variables.Contender",
        "Supplier.offers": "contenders",
        "Variables.offers": "contenders",
    },
    "solving.optimiser": {"Outcome": "solver.solving.optimiser.GoalResult"},
    "solving.search.board": {
        "Panel": "solver.solving.search.board.Lineup",
        "Board.panels": "lineups",
        "Lineup.sketched": "estimate",
    },
    "solving.search.structure": {
        "Structure.panel_choices": "lineup_choices",
        "Structure.sketch": "coarse",
    },
    "solving.search.swaps": {"Move": "solver.solving.search.swaps.Swap", "Swaps.panel": "lineup"},
}
"""For a module, gone or not, each name that has changed, with its module and name of today.
"Class.member" is a method or attribute; its value is the new member of the same class, or a
function of `retired.py` that takes the object."""

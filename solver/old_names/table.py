"""Where everything that an earlier release had in `solver` is now.

Keys are paths below `solver`, and values are full paths. A value may itself be an old path, so an
entry need not be rewritten when its code moves again.
"""

MOVED = {
    "compliance": ["solver.award.recheck"],
    "consistency": ["solver.problem.consistency"],
    "engine": ["solver.solving.engine"],
    "evaluation": ["solver.award.worth"],
    "files.sheets.bid_list": ["solver.files.sheets.layout"],
    "files.sheets.cells": ["solver.files.cells.sheet", "solver.files.cells.formats"],
    "files.sheets.delimited": ["solver.files.cells.delimited"],
    "files.sheets.excel": ["solver.files.cells.excel"],
    "files.sheets.headers": ["solver.files.cells.headers", "solver.files.sheets.headings"],
    "files.sheets.interpret": ["solver.files.sheets.layout"],
    "files.sheets.ods": ["solver.files.cells.ods"],
    "files.sheets.table": ["solver.files.sheets.layout"],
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
"""Each module that is gone, with the module or modules that hold its contents."""

MOVED_PACKAGES: dict[str, str] = {}
"""Each package that has moved with its submodules: "a.b": "solver.c" leads solver.a.b.x to
solver.c.x. An entry in `MOVED` for the package or for one of its submodules comes first."""

SPLIT = {
    "advice.conflicts": ["solver.problem.sentences"],
    "model.tender": ["solver.model.objectives"],
    "solving.scaling": ["solver.model.sizes"],
}
"""Each module that is still there, with the modules that hold what has left it."""

RENAMED: dict[str, dict[str, str]] = {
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

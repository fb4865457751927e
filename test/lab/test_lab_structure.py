# SPDX-License-Identifier: GPL-2.0-only
"""The lab's modules import in one direction."""

import ast
import graphlib
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "utils" / "lab" / "tcp_rfc5681_lab"
LAYERS = ["errors", "settings", "scenario", "storage", "execution", "experiments", "analysis",
          "figures", "reports", "library", "plots", "cli"]


def test_each_package_imports_only_those_below_it_and_no_import_goes_in_a_circle():
    modules = {path.relative_to(PACKAGE).with_suffix("").parts: path
               for path in PACKAGE.rglob("*.py") if path.stem != "__init__"}
    imports = {module: set() for module in modules}
    for module, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*module[:-node.level], *filter(None, (node.module or "").split(".")))
                named = {base, *((*base, each.name) for each in node.names)}
                imports[module] |= named & set(modules)
    assert sum(map(len, imports.values())) > 100
    assert [(module, used) for module in imports for used in imports[module]
            if LAYERS.index(used[0]) > LAYERS.index(module[0])] == []
    graphlib.TopologicalSorter(imports).prepare()

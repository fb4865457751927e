# SPDX-License-Identifier: GPL-2.0-only
"""Experiments with TCP in ns-3.

    import tcp_rfc5681_lab as lab

    results = lab.compare(tcp=["reno", "modern"], loss=0.01, seeds=5)
    print(results.summary)
    lab.plots.over_time(results, "cwnd_bytes")

The names below are the interface. The subpackages are not.
"""

import importlib
from typing import TYPE_CHECKING, Any

from .errors import FailedRuns, LabError, LabWarning, UsageError

if TYPE_CHECKING:
    from . import plots
    from .library.api import compare, evaluate, load, script, sweep
    from .library.results import Results

__all__ = ["compare", "sweep", "evaluate", "script", "load", "plots", "Results", "LabError",
           "UsageError", "FailedRuns", "LabWarning"]


def __getattr__(name: str) -> Any:
    """pandas and matplotlib take a second to import, and neither a worker nor --help needs them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "plots":
        return importlib.import_module(".plots", __name__)
    module = ".library.results" if name == "Results" else ".library.api"
    return getattr(importlib.import_module(module, __name__), name)


def __dir__() -> list[str]:
    return __all__

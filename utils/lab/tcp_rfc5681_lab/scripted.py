# SPDX-License-Identifier: GPL-2.0-only
"""A single connection on a quiet path, where only scripted things go wrong."""

from typing import Iterable

from . import options
from .choices import Tcp
from .options import DUMBBELL, Settings
from .scenario import Fields, Scenario, resolve

# The simulation has nothing left to do long before this duration.
_QUIET = {"queue": "100000p", "buffer": "16MB", "warmup": "0", "jitter": "0", "duration": "10000s"}


def quiet_path(settings: Settings) -> Scenario:
    """A dumbbell with those of the settings that concern one."""
    values = options.defaults(DUMBBELL) | options.parse_all(DUMBBELL, _QUIET.items(), "")
    values |= {name: settings[name] for name in ("tcp", "rate", "mss", "delayed-ack")
               if name in settings}
    return resolve(values | {"rtt": (settings["rtt"],)})


def spaced(numbers: Iterable[float]) -> str:
    return " ".join(map(str, numbers))


def text(scenario: Scenario, tcp: Tcp, script: Fields, attributes: Fields | None = None,
         **run: object) -> str:
    flow = scenario.flows(tcp, {"workload": "script", "trace": "all", **script}, attributes)
    return scenario.text(1, flow, **run)

# SPDX-License-Identifier: GPL-2.0-only
"""A single connection on a quiet path, where only scripted things go wrong."""

from dataclasses import replace

from ..settings import options
from ..settings.catalogue import SCENARIO
from ..settings.options import Settings
from ..settings.tcps import Tcp
from . import records
from .build import resolve
from .model import Fields, Scenario

# The simulation has nothing left to do long before this duration.
_QUIET = {"queue": "100000p", "buffer": "16MB", "warmup": "0", "jitter": "0", "duration": "10000s",
          "aqm": "droptail", "grace": "0"}


def quiet_path(settings: Settings, tcp: Tcp) -> Scenario:
    """A dumbbell with those of the settings that concern one."""
    values = options.defaults(SCENARIO) | options.parse_all(SCENARIO, _QUIET, "")
    values |= {name: settings[name]
               for name in ("tcp", "rate", "mss", "delayed-ack", "set", "pcap") if name in settings}
    return replace(resolve(values | {"rtt": (settings["rtt"],)}, [tcp]), sample=0)


def text(scenario: Scenario, script: Fields, attributes: Fields | None = None,
         **run: object) -> str:
    flow = replace(scenario.flows[0], workload="script", script={"trace": "all", **script},
                   attributes=attributes or {})
    return records.text(replace(scenario, flows=(flow,)), 1, **run)

# SPDX-License-Identifier: GPL-2.0-only
"""Opens one connection with each TCP, to learn its settings and refuse bad ones before a run."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, Sequence

from .errors import UsageError
from .output import Output
from .runner import simulate
from .scenario import Scenario


def describe(scenarios: Sequence[Scenario], jobs: int) -> tuple[dict[str, str], list[Any]]:
    """The versions, and for each scenario every setting in effect."""
    labels = [tcp.label for tcp in scenarios[0].settings["tcp"]]
    for label in labels:
        if labels.count(label) > 1:
            raise UsageError(f"--tcp: {label!r} stands twice. For several flows, use --flows")
    inputs = [_inputs(scenario) for scenario in scenarios]
    distinct = list({text: None for texts in inputs for text in texts})
    with ThreadPoolExecutor(jobs) as pool:
        outputs = dict(zip(distinct, pool.map(simulate, distinct)))
    described = [_describe(scenario, [outputs[text] for text in texts])
                 for scenario, texts in zip(scenarios, inputs)]
    return outputs[distinct[0]].versions, described


def _inputs(scenario: Scenario) -> list[str]:
    quiet = {"workload": "script", "sizes": 1, "loss": 0, "reorder": 0, "trace": "window"}
    # Long enough for the handshake on the slowest link.
    duration = 3 * max(scenario.rtts) + 2
    alone = replace(scenario, settings={**scenario.settings, "reverse": 0, "duration": duration},
                    rtts=scenario.rtts[:1], warmup=0, jitter=0)
    return [alone.text(1, alone.flows(tcp, quiet), settings=1)
            for tcp in scenario.settings["tcp"]]


def _describe(scenario: Scenario, outputs: list[Output]) -> dict[str, Any]:
    def attributes(output: Output, owner: str) -> dict[str, str]:
        return {name: value for who, name, value in output.records("setting") if who == owner}

    tcps = {}
    for tcp, output in zip(scenario.settings["tcp"], outputs):
        if not output.ok:
            queue_at_fault = output.versions and not attributes(output, "queue")
            what = "--aqm" if queue_at_fault else f"--tcp: cannot use {tcp.label!r}"
            raise UsageError(f"{what}: {output.error.removeprefix('SIGABRT: ')}")
        windows = output.records("window", 0)
        tcps[tcp.label] = {"socket": "stock" if tcp.stock else "tcp-rfc5681",
                           "algorithm": tcp.algorithm or "ns3::TcpRfc5681",
                           "initial_window_bytes": int(windows[0][1]) if windows else None,
                           "attributes": attributes(output, "tcp")}
    return {"rtts_s": list(scenario.rtts), "warmup_s": scenario.warmup, "jitter_s": scenario.jitter,
            "queue": attributes(outputs[0], "queue"), "tcps": tcps}

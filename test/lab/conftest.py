# SPDX-License-Identifier: GPL-2.0-only
"""Ways to run the lab: as a user does, or one simulation at a time."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("TCP_RFC5681_BUILD", ROOT / "build")).resolve() / "bin"
sys.path.insert(0, str(ROOT / "utils" / "lab"))

from tcp_rfc5681_lab import measures, options, worker  # noqa: E402
from tcp_rfc5681_lab.comparison import Comparison  # noqa: E402
from tcp_rfc5681_lab.output import Output  # noqa: E402


class Lab:
    bin = BIN
    launcher = str(BIN / "tcp-rfc5681-lab")

    def __call__(self, words, *more, status=0, **arguments):
        done = subprocess.run([self.launcher, *words.split(), *map(str, more)], text=True,
                              capture_output=True, timeout=300, **arguments)
        assert done.returncode == status, done.stderr
        return done

    def simulate(self, text):
        output = Output(*worker.execute([self.launcher, "--simulate"], text))
        assert output.ok, output.stderr
        return output

    @staticmethod
    def settings(table=options.DUMBBELL, **texts):
        texts = [(name, str(text)) for name, text in texts.items()]
        return options.defaults(table) | options.parse_all(table, texts, "test")

    def measure(self, **texts):
        """The measures of one short run, over all of its flows."""
        quick = {"tcp": "rfc5681-sack", "rate": "2Mbps", "mss": 1000, "seeds": 1, **texts}
        experiment = Comparison(self.settings(**quick))
        output = self.simulate(experiment.inputs()[0])
        scenario = experiment.scenarios[0]
        flows = range(len(scenario.rtts) * len(experiment.runs[0].tcps))
        return {**measures.of_flows(output, scenario, flows),
                **measures.of_link(output, scenario, flows),
                "each": [measures.of_flows(output, scenario, [flow]) for flow in flows]}

    @staticmethod
    def rows(path):
        with open(path, newline="") as file:
            return list(csv.DictReader(file))

    @staticmethod
    def files(folder):
        return {path.relative_to(folder): path.read_bytes()
                for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="session")
def lab():
    return Lab()

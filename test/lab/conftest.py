# SPDX-License-Identifier: GPL-2.0-only
"""Ways to run the lab: as a user does, or one simulation at a time."""

import contextlib
import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("TCP_RFC5681_BUILD", ROOT / "build")).resolve() / "bin"
sys.path.insert(0, str(ROOT / "utils" / "lab"))

from tcp_rfc5681_lab.analysis import cautions  # noqa: E402
from tcp_rfc5681_lab.analysis.scenarios import ScenarioRuns  # noqa: E402
from tcp_rfc5681_lab.execution import programs, runner, worker  # noqa: E402
from tcp_rfc5681_lab.experiments.comparison import Comparison  # noqa: E402
from tcp_rfc5681_lab.settings import options  # noqa: E402
from tcp_rfc5681_lab.settings.catalogue import SCENARIO  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: runs only where TCP_RFC5681_SLOW is set, as in CI")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not os.environ.get("TCP_RFC5681_SLOW"):
        pytest.skip("slow; set TCP_RFC5681_SLOW=1")


class Lab:
    bin = BIN
    launcher = str(BIN / "tcp-rfc5681-lab")

    def __init__(self):
        self.simulator = programs.simulator()
        self.runner = runner.Runner(self.simulator, ({}, [], []), [], runner.cores(), 600)

    def __call__(self, words, *more, status=0, **arguments):
        done = subprocess.run([self.launcher, *words.split(), *map(str, more)], text=True,
                              capture_output=True, timeout=1800, **arguments)
        assert done.returncode == status, done.stderr
        return done

    def simulate(self, text):
        (_, output, _), = self.runner.run([("", text)])
        assert output.ok, output.stderr
        return output

    def outputs(self, experiment):
        inputs = [(name, run.text()) for name, run in experiment.runs.items()]
        return {name: output for name, output, _ in self.runner.run(inputs)}

    @staticmethod
    def settings(table=SCENARIO, **values):
        return options.defaults(table) | options.parse_all(table, values, "test")

    def results(self, **values):
        """Of a comparison, by default one short run."""
        quick = {"tcp": "rfc5681-sack", "rate": "2Mbps", "mss": 1000, "seeds": 1, "duration": 20,
                 **values}
        experiment = Comparison(self.settings(**quick))
        return ScenarioRuns(experiment, self.outputs(experiment))

    def measure(self, **values):
        """The first run's measures. "each" has its flows, and "of" its groups and links by name."""
        results = self.results(**values)
        assert set(results.runs["status"]) == {"ok"}, results.runs["error"]
        return {**results.runs.iloc[0], "each": results.flows.to_dict("records"),
                "of": {row["name"]: row for frame in (results.groups, results.links)
                       for row in frame.to_dict("records")},
                "output": next(results.outputs())[1]}

    def warnings(self, **values):
        results = self.results(**values)
        versions, effective = results.experiment.describe(self.runner)
        return cautions.about(results, effective, versions["ns-3"])[0]

    @staticmethod
    def compile_latex(*tables):
        if not shutil.which("pdflatex"):
            pytest.skip("needs pdflatex")
        inputs = "".join(rf"\input{{{table}}}\newpage" for table in tables)
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-no-shell-escape", "-jobname=paper",
             rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"],
            cwd=tables[0].parent, stdin=subprocess.DEVNULL, capture_output=True)
        assert done.returncode == 0, done.stdout.decode(errors="replace")

    @staticmethod
    def wait_for(condition):
        deadline = time.monotonic() + 300
        while not (found := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return found

    @staticmethod
    @contextlib.contextmanager
    def started(command, **arguments):
        """A process in a group of its own, which ends with the block."""
        process = subprocess.Popen(list(map(str, command)), start_new_session=True, **arguments)
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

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


@pytest.fixture(scope="session")
def bad_algorithms(lab, tmp_path_factory):
    """A shared library, compiled once."""
    source = Path(__file__).with_name("bad-algorithms.cc")
    code = {source.name: source.read_bytes()}, [source.name], []
    libraries, said = worker.prepare(lab.simulator, code, tmp_path_factory.mktemp("library"))
    assert libraries, said
    return libraries[0]

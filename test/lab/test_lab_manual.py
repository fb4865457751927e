# SPDX-License-Identifier: GPL-2.0-only
"""The lab's pages: their commands run, and what they say of the results is true."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from tcp_rfc5681_lab.library.commands import COMMANDS
from tcp_rfc5681_lab.experiments import evaluation
from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.settings import cases, config
from tcp_rfc5681_lab.settings.catalogue import FLOW_KEYS, LINK_KEYS, SCENARIO

ROOT = Path(__file__).resolve().parents[2]


def page(name):
    return (ROOT / "doc" / f"{name}.rst").read_text()


def blocks(name, language):
    found = re.findall(rf"(?m)^\.\. code-block:: {language}\n\n((?:   .*\n|\n)+)", page(name))
    assert found
    return [textwrap.dedent(text).strip() + "\n" for text in found]


def follow(lab, script, folder):
    """Runs commands as a reader would, in a checkout that has the lab on its PATH."""
    (folder / "examples").symlink_to(ROOT / "examples")
    done = subprocess.run(["bash", "-ec", script], cwd=folder, capture_output=True, text=True,
                          env={**os.environ, "PATH": f"{lab.bin}:{os.environ['PATH']}"})
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_option_key_and_measure_is_documented():
    options = {name for command in COMMANDS.values() for name in command.options} - {"link", "flow"}
    assert [name for name in options
            if not re.search(rf"--{name}[` ]", page("lab") + page("evaluate"))] == []
    assert [key for key in {*LINK_KEYS, *FLOW_KEYS} if f"``{key}``" not in page("scenarios")] == []
    assert [name for name in cases.OF_FLOWS + cases.OF_LINKS
            if f"``{name}``" not in page("evaluate")] == []


def test_the_examples_are_those_of_the_files_and_are_accepted(lab, tmp_path):
    example = ROOT / "examples" / "lab" / "two-links.toml"
    assert blocks("scenarios", "toml")[0] in example.read_text()
    Comparison(lab.settings(SCENARIO, **config.read(example))).describe(lab.runner)
    (tmp_path / "mine.toml").write_text(blocks("evaluate", "toml")[0])
    evaluation.Evaluation(lab.settings(evaluation.OPTIONS, tcp="modern+bic", cases=str(tmp_path),
                                       quick="on")).describe(lab.runner)


@pytest.mark.slow
def test_the_lesson_shows_what_its_commands_print(lab, tmp_path):
    # The homework runs with one seed of the five.
    script = "".join(blocks("lesson", "sh")).replace("--vary", "--seeds 1 --vary")
    printed = follow(lab, script, tmp_path)
    for table in blocks("lesson", "text"):
        assert table in printed


@pytest.mark.slow
def test_the_study(lab, tmp_path):
    (tmp_path / "buffer.toml").write_text(blocks("study", "toml")[0])
    assert "Warning" not in follow(lab, "".join(blocks("study", "sh")), tmp_path)
    for path in re.findall(r"{(results/.*)}", blocks("study", "latex")[0]):
        assert (tmp_path / path).exists()


def test_the_example_in_python(tmp_path):
    subprocess.run([sys.executable, "-c", blocks("python", "python")[0]], cwd=tmp_path, check=True,
                   env={**os.environ, "PYTHONPATH": str(ROOT / "utils" / "lab")})
    assert (tmp_path / "loss.pdf").exists()


@pytest.mark.slow
def test_the_tutorial_on_a_wireless_script(lab, tmp_path):
    printed = follow(lab, "".join(blocks("wireless", "sh")), tmp_path)
    assert "Warning" not in printed
    subprocess.run([sys.executable, "-c", blocks("wireless", "python")[0]], cwd=tmp_path,
                   check=True, env={**os.environ, "PYTHONPATH": str(ROOT / "utils" / "lab")})
    assert "Distance (m)" in (tmp_path / "wifi.svg").read_text()


@pytest.mark.slow
def test_the_guide_to_evaluating(lab, tmp_path):
    """One section stands for all, which test_lab_evaluate.py runs."""
    script = "".join(blocks("evaluate", "sh")).replace("--quick", "--quick --sections 7.7")
    follow(lab, script, tmp_path)
    assert all((tmp_path / "results" / name / "report.html").exists()
               for name in ("mine", "reordering", "swept"))

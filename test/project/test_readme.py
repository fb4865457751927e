# SPDX-License-Identifier: GPL-2.0-only

"""Runs the README's commands and snippets. A block's language says how."""

import os
import re
import shutil

from user import BUILD, FIND_PACKAGE, MINIMAL, ROOT
from user import build_project, check_minimal, elsewhere, program, with_mounts

README = (ROOT / "README.md").read_text(encoding="utf-8")
FENCED = re.compile(r"^```(.*?)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

MAIN = """
#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
{includes}
using namespace ns3;
int main()
{{
    NodeContainer nodes;
    nodes.Create(2);
    {stack}
    {body}
    Simulator::Destroy();
}}
"""


def blocks(language):
    found = [text for name, text in FENCED.findall(README) if name == language]
    assert found, f"the README has no {language} block"
    return found


def whole_program(snippet):
    """Gives a snippet a main() with two nodes, and their stack unless it installs one."""
    if "main(" in snippet:
        return snippet
    includes = re.findall(r"^#include.*", snippet, re.MULTILINE)
    body = re.sub(r"^#include.*", "", snippet, flags=re.MULTILINE)
    stack = "" if "InternetStackHelper" in body else "InternetStackHelper().Install(nodes);"
    return MAIN.format(includes="\n".join(includes), stack=stack, body=body)


def test_no_block_escapes_these_tests():
    assert {name for name, _ in FENCED.findall(README)} <= {"sh", "cpp", "cmake", "text"}
    assert len(re.findall(r"^\s*(?:```|~~~)", README, re.MULTILINE)) == 2 * len(
        FENCED.findall(README)
    )


def test_links_lead_to_files():
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", README)
    assert targets and [target for target in targets if not (ROOT / target).exists()] == []


def test_cpp_snippets_run(prefix, tmp_path):
    # Calls in the running text continue the first block.
    calls = "".join(f"{call};\n" for call in re.findall(r"`(tcp\.\w+\([^`]*\))`", README))
    snippets = [*blocks("cpp"), blocks("cpp")[0] + calls]
    sources = {f"snippet{n}.cc": whole_program(text) for n, text in enumerate(snippets)}
    names = [name.removesuffix(".cc") for name in sources]
    cmake = FIND_PACKAGE + "".join(map(program, names))
    build = build_project(tmp_path, cmake, sources, f"-DCMAKE_PREFIX_PATH={prefix}")
    for name in names:
        elsewhere(build / name, cwd=tmp_path)


def test_cmake_snippets_build_a_script(prefix, tmp_path):
    for n, cmake in enumerate(blocks("cmake")):
        sources = {"script.cc": MINIMAL.read_text()}
        build = build_project(tmp_path / str(n), cmake, sources, f"-DCMAKE_PREFIX_PATH={prefix}")
        check_minimal(build / "script")


def test_commands_run(tmp_path):
    # A copy stands in the checkout's place, so its build is up to date and what it gains is lost.
    copy = tmp_path / "checkout"
    shutil.copytree(ROOT, copy, symlinks=True, ignore=shutil.ignore_patterns("results"))
    mounts = [("--bind", copy, ROOT)]
    if ROOT not in BUILD.parents:
        mounts.append(("--bind", shutil.copytree(BUILD, tmp_path / "build", symlinks=True), BUILD))

    environment = {
        **os.environ,
        "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
        "DESTDIR": str(tmp_path / "root"),
        # Keeps `./run test` from starting this test again.
        "PYTEST_ADDOPTS": "-k test_every_clause_is_tested",
    }
    printed = ""
    for block in blocks("sh"):
        # In the namespace we are root already. Without the split, -e would overlook a failed "&&".
        script = 'cd "$0"; sudo() { "$@"; }\n' + block.replace(" && ", "\n")
        printed += with_mounts(mounts, "bash", "-ec", script, ROOT, env=environment)

    # What the first screen promises of ./run and ./run test.
    assert re.search(r"(?i)goodput.*retransmissions.*timeouts", printed)
    assert all(re.search(rf"(?m)^{tcp} +\d", printed) for tcp in ("rfc5681", "newreno", "cubic"))
    assert list(copy.glob("results/compare-1/figures/cwnd*.svg"))
    assert re.search(r"(?m)^\d+ passed, 0 failed$", printed)
    assert list((tmp_path / "root").rglob("lib/libns3-tcp-rfc5681.so"))

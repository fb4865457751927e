# SPDX-License-Identifier: GPL-2.0-only

"""Runs the commands and snippets of the README and the manual. The lab's pages have their own."""

import os
import re
import shutil

from pages import README, blocks, page
from user import BUILD, FIND_PACKAGE, ROOT
from user import build_project, elsewhere, program, slow, with_mounts

GUIDES = ["index", "usage", "choosing", "linux", "traces", "auditor"]

PROGRAM = """
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
{includes}
using namespace ns3;
{functions}
int main(int, char* argv[])
{{
    NodeContainer nodes;
    nodes.Create(2);
    switch (std::stoi(argv[1]))
    {{
    {cases}
    }}
    Simulator::Destroy();
}}
"""
# Install() checks what the snippet has set.
CASE = "case {n}: {{ TcpRfc5681Helper tcp; {{\n{body}}} tcp.Install(nodes); break; }}"
INCLUDE = re.compile(r"(?m)^#include.*\n")
FUNCTION = re.compile(r"(?ms)^void\n.*?^}\n")


def one_program(snippets):
    """A program whose argument says which snippet to run. Each gets two nodes and a helper."""
    cases = []
    for n, snippet in enumerate(snippets):
        body = FUNCTION.sub("", INCLUDE.sub("", snippet))
        if "InternetStackHelper" not in body:
            body = "InternetStackHelper().Install(nodes);\n" + body
        cases.append(CASE.format(n=n, body=body))
    text = "".join(snippets)
    return PROGRAM.format(includes="".join(INCLUDE.findall(text)),
                          functions="".join(FUNCTION.findall(text)), cases="\n".join(cases))


def commands(block):
    """A block for `bash -e`, which would overlook a failure before "&&"."""
    return block.text.replace(" && ", "\n")


def shows(block, printed):
    """Whether the block is part of what was printed. A line of "..." stands for any lines."""
    parts = re.split(r"(?m)^ *\.\.\.\n", block.text)
    return re.search("(?s:.*)".join(map(re.escape, parts)), printed)


def test_no_block_of_the_readme_escapes_these_tests():
    assert {block.language for block in blocks(README)} <= {"sh", "cpp", "text"}
    assert len(re.findall(r"(?m)^\s*(?:```|~~~)", README.read_text())) == 2 * len(blocks(README))


def test_the_snippets_compile_and_run(prefix, tmp_path):
    paths = [README, *map(page, GUIDES)]
    snippets = [block.text for path in paths for block in blocks(path, "cpp")]
    assert len(snippets) > len(GUIDES)
    build = build_project(tmp_path, FIND_PACKAGE + program("snippets"),
                          {"snippets.cc": one_program(snippets)}, f"-DCMAKE_PREFIX_PATH={prefix}")
    for n in range(len(snippets)):
        elsewhere(build / "snippets", n, cwd=tmp_path)


def test_the_first_script_prints_what_the_tutorial_shows(prefix, tmp_path):
    # The first block installs the module, and the last test in this file runs it.
    _, *steps = blocks(page("first-script"))
    (tmp_path / "tcp-rfc5681-install").symlink_to(prefix)
    script = ""
    for step in steps:
        if saved := re.match(r"Save this as ``(\S+)``", step.intro):
            script += f"cat > {saved[1]} <<'END'\n{step.text}END\n"
        elif step.language == "sh":
            script += commands(step)
        else:
            assert step.intro.endswith("prints:"), step.intro
    printed = elsewhere("env", f"HOME={tmp_path}", "bash", "-ec", script)
    for step in steps:
        assert step.language != "text" or shows(step, printed), printed
    assert (tmp_path / "tcp-drops/reno/report.html").exists()


def test_the_readmes_installed_commands_print_what_it_shows(prefix, tmp_path):
    shutil.copytree(ROOT / "examples/lab", tmp_path / "examples/lab")
    shutil.copytree(ROOT / "test/captures", tmp_path / "test/captures")
    shutil.copy(BUILD / "bin/tcp-rfc5681-unedited", tmp_path / "my-script")
    script = "".join(commands(block) for block in blocks(README, "sh")
                     if block.text.startswith("tcp-rfc5681-"))
    # One section stands for the whole evaluation, which the lab's tests run.
    script = script.replace("--quick", "--quick --sections 7.7")
    # The auditor's status is 1, since the README shows it finding a fault.
    script = re.sub(r"(?m)^tcp-rfc5681-audit .*", r"(\g<0> || [ $? = 1 ])", script)
    path = f"PATH={prefix}/bin:{os.environ['PATH']}"
    printed = elsewhere("env", path, "bash", "-ec", script, cwd=tmp_path)

    assert "socket0 = ns3::TcpRfc5681Socket" in printed
    assert "TcpMine" in (tmp_path / "results/mine/report.html").read_text()
    _, audit = blocks(README, "text")
    assert shows(audit, printed), printed


@slow
def test_the_commands_that_build_and_install(tmp_path):
    # A copy stands in the checkout's place, so its build is up to date and what it gains is lost.
    copy = tmp_path / "checkout"
    shutil.copytree(ROOT, copy, symlinks=True, ignore=shutil.ignore_patterns("results"))
    mounts = [("--bind", copy, ROOT)]
    if ROOT not in BUILD.parents:
        mounts.append(("--bind", shutil.copytree(BUILD, tmp_path / "build", symlinks=True), BUILD))

    steps = [block for block in blocks(README, "sh") if not block.text.startswith("tcp-rfc5681-")]
    steps.append(blocks(page("first-script"))[0])
    # In the namespace we are root already. `./run test` is what runs this test.
    script = 'cd "$0"; sudo() { "$@"; }\n' + "".join(map(commands, steps))
    script = re.sub(r"(?m)^\./run test.*", "", script)
    environment = {**os.environ, "DESTDIR": str(tmp_path / "root")}
    printed = with_mounts(mounts, "bash", "-ec", script, ROOT, env=environment)

    assert len(list((tmp_path / "root").rglob("lib/libns3-tcp-rfc5681.so"))) == 2
    assert (copy / "results/compare-1/figures/cwnd.svg").exists()
    first_run, _ = blocks(README, "text")
    # The stock TCPs differ between releases, and the README's figures are from this one.
    if "ns-3 3.37 " in printed:
        assert shows(first_run, printed), printed

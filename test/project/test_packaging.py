# SPDX-License-Identifier: GPL-2.0-only

"""Each way to install the project gives a user a library and both commands."""

import ast
import json
import re
import shutil
import sys

import pytest

from user import BUILD, FIND_PACKAGE, MINIMAL, ROOT
from user import build_project, check_lab, check_minimal, elsewhere, program, run


def check_commands(folder, scratch):
    """Runs the lab, and the auditor on a capture of a Linux transfer."""
    check_lab(folder / "tcp-rfc5681-lab", scratch / "comparison")
    capture = shutil.copy(ROOT / "test/captures/one-drop.pcap.gz", scratch)
    report = json.loads(elsewhere(folder / "tcp-rfc5681-audit", "--format", "json", capture))
    assert "pass" in {clause["verdict"] for clause in report["flows"][0]["clauses"]}
    # The lab has to find the auditor too.
    elsewhere(folder / "tcp-rfc5681-lab", "audit", capture, "--out", scratch / "audit")


def build_against(prefix, folder, source):
    """Builds a user's script with find_package. Returns the program."""
    cmake = FIND_PACKAGE + program("script")
    build = build_project(folder, cmake, {"script.cc": source}, f"-DCMAKE_PREFIX_PATH={prefix}")
    return build / "script"


def test_installed_commands_run(prefix, tmp_path):
    check_commands(prefix / "bin", tmp_path)


def test_the_installed_lab_loads_an_algorithm(prefix, tmp_path):
    source = tmp_path / "mine.cc"
    source.write_text('#include "ns3/tcp-rfc5681.h"\n'
                      + (ROOT / "examples/lab/my-cc.cc").read_text())
    printed = elsewhere(prefix / "bin/tcp-rfc5681-lab", "compare", "--load", source, "--tcp",
                        "sack+ns3::TcpMine", "--rate", "2Mbps", "--seeds", "1", cwd=tmp_path)
    assert re.search(r"(?m)^sack\+ns3::TcpMine +1\.[5-9]", printed)


def test_the_target_brings_every_module(prefix, tmp_path):
    source = """
        #include "ns3/mobility-helper.h"
        #include "ns3/point-to-point-dumbbell.h"
        int main()
        {
            ns3::MobilityHelper mobility;
            ns3::PointToPointHelper link;
            return ns3::PointToPointDumbbellHelper(2, link, 2, link, link).LeftCount() == 2 ? 0 : 1;
        }"""
    elsewhere(build_against(prefix, tmp_path, source))


def test_a_script_may_name_the_tcp_only_in_a_string(prefix, tmp_path):
    source = """
        #include "ns3/type-id.h"
        int main()
        {
            ns3::TypeId found;
            return ns3::TypeId::LookupByNameFailSafe("ns3::TcpRfc5681", &found) ? 0 : 1;
        }"""
    elsewhere(build_against(prefix, tmp_path, source))


def test_each_installed_header_compiles_alone(prefix):
    headers = sorted((prefix / "include/ns3").iterdir())
    assert "tcp-rfc5681-helper.h" in [header.name for header in headers]
    assert all(header.name.startswith("tcp-rfc5681") for header in headers)
    elsewhere("c++", "-std=c++17", "-fsyntax-only", "-I", prefix / "include", "-xc++", *headers)


def test_the_library_needs_only_the_internet_module(prefix):
    dynamic = run("readelf", "--dynamic", prefix / "lib/libns3-tcp-rfc5681.so")
    needed = set(re.findall(r"NEEDED.*\[libns3-([a-z-]+)\.so", dynamic))
    assert {"internet"} <= needed <= {"internet", "traffic-control", "network", "core"}


def test_the_auditor_needs_no_ns3(prefix):
    assert "libns3" not in run("ldd", prefix / "bin/tcp-rfc5681-audit")


def test_fetch_content_builds_a_script_and_no_tests(clone, tmp_path):
    cmake = (
        "include(FetchContent)\n"
        f"FetchContent_Declare(tcp-rfc5681 GIT_REPOSITORY {clone.as_uri()} GIT_TAG main)\n"
        "FetchContent_MakeAvailable(tcp-rfc5681)\n"
    )
    sources = {"script.cc": MINIMAL.read_text()}
    build = build_project(tmp_path / "study", cmake + program("script"), sources)
    shutil.rmtree(clone)

    check_minimal(build / "script")
    programs = build / "_deps/tcp-rfc5681-build/bin"
    check_commands(programs, tmp_path)
    assert not [path for path in programs.iterdir() if re.search("test|bench|minimal", path.name)]
    assert not list(build.rglob("*suite.cc.o"))
    assert not [path for path in build.rglob("flags.make") if "-Werror" in path.read_text()]


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("needs Debian's packaging tools")
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "-G", "DEB", "-B", folder, cwd=BUILD)
    (package,) = folder.glob("tcp-rfc5681_*.deb")
    run("dpkg-deb", "--extract", package, folder / "root")
    return package, folder / "root/usr"


def test_the_debian_package_serves_a_user(deb, tmp_path):
    _, usr = deb
    check_minimal(build_against(usr, tmp_path, MINIMAL.read_text()))
    check_commands(usr / "bin", tmp_path)


def imported_modules(folder):
    """The top-level names of the modules that the Python files under `folder` import."""
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield node.module.split(".")[0]


def test_the_debian_package_names_its_dependencies(deb):
    package, usr = deb

    def field(name):
        text = run("dpkg-deb", "--field", package, name)
        return {each.split()[0] for each in re.split("[,|]", text)}

    depends = field("Depends")
    assert {"libns3-dev", "libgsl-dev", "libsqlite3-dev", "python3"} <= depends
    assert [name for name in depends if name.startswith("libpcap")]
    assert [name for name in depends if re.fullmatch(r"libns3\.\d+", name)]

    own = {path.parent.name for path in usr.rglob("__init__.py")}
    modules = set(imported_modules(usr)) - set(sys.stdlib_module_names) - own
    assert "pandas" in modules
    assert {f"python3-{module}" for module in modules} - depends - field("Suggests") == set()
    run("apt-get", "install", "--simulate", package)

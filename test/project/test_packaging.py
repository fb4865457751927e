# SPDX-License-Identifier: GPL-2.0-only

"""Each way to install the project gives a user the library and the three commands."""

import ast
import json
import os
import re
import shutil
import sys

import pytest

from pages import blocks, page
from user import BUILD, MINIMAL, ROOT
from user import build_project, check_lab, check_minimal, elsewhere, program, run, slow

FIND, FETCH = (block.text for block in blocks(page("install"), "cmake"))


def cached(name):
    """A variable of this checkout's build."""
    return "".join(re.findall(rf"(?m)^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text()))


def check_commands(folder, scratch):
    """Gives each command its main job."""
    script = shutil.copy(BUILD / "bin/tcp-rfc5681-unedited", scratch)
    assert "socket0 = ns3::TcpRfc5681Socket" in elsewhere(folder / "tcp-rfc5681-run", script)

    # The lab's compiler has to find this module's headers too.
    mine = scratch / "mine.cc"
    mine.write_text('#include "ns3/tcp-rfc5681.h"\n' + (ROOT / "examples/lab/my-cc.cc").read_text())
    check_lab(folder / "tcp-rfc5681-lab", scratch / "comparison",
              tcp=["modern+ns3::TcpMine", "--load", mine])

    capture = shutil.copy(ROOT / "test/captures/one-drop.pcap.gz", scratch)
    report = json.loads(elsewhere(folder / "tcp-rfc5681-audit", "--format", "json", capture))
    assert "pass" in {clause["verdict"] for clause in report["flows"][0]["clauses"]}
    # The lab has to find the auditor too.
    elsewhere(folder / "tcp-rfc5681-lab", "audit", capture, "--out", scratch / "audit")


def build_against(prefix, folder, source):
    """Builds a user's script with find_package. Returns the program."""
    build = build_project(folder, FIND, {"script.cc": source}, f"-DCMAKE_PREFIX_PATH={prefix}")
    return build / "script"


def check_package(python, *options):
    """One flow alone on a bottleneck of 2 Mb/s uses most of it."""
    program = ("import tcp_rfc5681_lab as lab\n"
               "results = lab.compare(tcp='sack', rate='2Mbps', seeds=2)\n"
               "print('\\n', results.summary.goodput_bps[0])")
    assert 1.5e6 < float(elsewhere("env", *options, python, "-c", program).split()[-1]) < 2e6


@slow
def test_pip_installs_the_package_and_the_commands_from_a_git_url(clone, tmp_path):
    if not (python := os.environ.get("TCP_RFC5681_NEWER_PYTHON")):
        pytest.skip("needs TCP_RFC5681_NEWER_PYTHON, a Python with scikit-build-core")
    run(python, "-m", "venv", "--system-site-packages", tmp_path / "an environment")
    programs = tmp_path / "an environment/bin"
    # With the same flags and relative paths as this checkout's build, ccache serves it from that.
    same = ["-Cbuild-dir=build", *(f"-Ccmake.define.{name}={cached(name)}" for name in (
        "TCP_RFC5681_WERROR", "CMAKE_CXX_COMPILER_LAUNCHER"))]
    run(programs / "python", "-m", "pip", "install", "--no-index", "--no-build-isolation", *same,
        f"git+{clone.as_uri()}",
        env={**os.environ, "TMPDIR": str(tmp_path), "CCACHE_BASEDIR": str(tmp_path)})
    shutil.rmtree(clone)
    check_package(programs / "python")
    check_commands(programs, tmp_path)


@slow
def test_an_installed_prefix_serves_a_user(prefix, tmp_path):
    check_minimal(build_against(prefix, tmp_path, MINIMAL.read_text()))
    check_commands(prefix / "bin", tmp_path)


@slow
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


@slow
def test_each_installed_header_compiles_alone(prefix):
    headers = sorted((prefix / "include/ns3").iterdir())
    assert "tcp-rfc5681-helper.h" in [header.name for header in headers]
    # They share a folder with ns-3's own.
    assert all(header.name.startswith(("tcp-rfc5681", "tcp-rfc8257", "tcp-rfc9438"))
               for header in headers)
    elsewhere("c++", "-std=c++17", "-fsyntax-only", "-I", prefix / "include", "-xc++", *headers)


def test_the_library_needs_only_the_internet_module(prefix):
    dynamic = run("readelf", "--dynamic", prefix / "lib/libns3-tcp-rfc5681.so")
    needed = set(re.findall(r"NEEDED.*\[libns3-([a-z-]+)\.so", dynamic))
    assert {"internet"} <= needed <= {"internet", "traffic-control", "network", "core"}


def test_the_library_has_the_soname_of_its_minor_release(prefix):
    minor = re.search(r"(?m)^version: (\d+\.\d+)", (ROOT / "CITATION.cff").read_text())[1]
    dynamic = run("readelf", "--dynamic", prefix / "lib/libns3-tcp-rfc5681.so")
    assert f"soname: [libns3-tcp-rfc5681.so.{minor}]" in dynamic


def test_only_the_listed_headers_are_installed(prefix):
    listed = re.findall(r"(?m)^[^#].*/(.*)", (ROOT / "utils/cmake/public-headers.txt").read_text())
    installed = {path.name for path in (prefix / "include").rglob("*.h")}
    assert installed == {*listed, "tcp-rfc5681-module.h"}


def test_the_auditor_needs_no_ns3(prefix):
    assert "libns3" not in run("ldd", prefix / "bin/tcp-rfc5681-audit")


def as_in_the_build(folder, module):
    """CMake options with which ccache serves a fetched module from this checkout's build.

    ccache compares flags, and paths relative to the current folder. So the module gets the same
    flags, and its compiler runs in `module`/build.
    """
    if "ccache" not in cached("CMAKE_CXX_COMPILER_LAUNCHER"):
        return []
    launcher = folder / "launcher"
    launcher.write_text(
        "#!/bin/bash\n"
        "for word; do\n"
        '    [[ $last == @(-o|-MF) ]] && word=$PWD/$word; all+=("$word"); last=$word\n'
        "done\n"
        f'cd "{module}/build" && CCACHE_BASEDIR="{module}" exec ccache "${{all[@]}}"\n'
    )
    launcher.chmod(0o755)
    same = [f"-D{name}={cached(name)}" for name in ("CMAKE_BUILD_TYPE", "TCP_RFC5681_WERROR")]
    return [*same, f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"]


@slow
def test_a_git_url_serves_a_user_and_builds_no_tests(clone, tmp_path):
    build = tmp_path / "study/build"
    module = build / "_deps/tcp-rfc5681-src"
    laid_out_for_ccache = f"BINARY_DIR {module}/build PATCH_COMMAND mkdir -p build"
    cmake = FETCH.replace(" URL ", f" {clone.as_uri()} {laid_out_for_ccache} ")
    build_project(build.parent, cmake + program("script"), {"script.cc": MINIMAL.read_text()},
                  "-GNinja", *as_in_the_build(tmp_path, module))
    shutil.rmtree(clone)

    check_minimal(build / "script")
    programs = module / "build/bin"
    check_commands(programs, tmp_path)
    assert not [path for path in programs.iterdir() if re.search("test|bench|minimal", path.name)]
    assert not list(build.rglob("*suite.cc.o"))
    # The module's own warning flags must not reach the user's code.
    command = run("ninja", "-C", build, "-t", "commands", "CMakeFiles/script.dir/script.cc.o")
    assert " -c " in command and " -W" not in command


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("needs Debian's packaging tools")
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "-G", "DEB", "-B", folder, cwd=BUILD)
    (package,) = folder.glob("tcp-rfc5681_*.deb")
    run("dpkg-deb", "--extract", package, folder / "root")
    return package, folder / "root/usr"


@slow
def test_the_debian_package_serves_a_user(deb, tmp_path):
    _, usr = deb
    check_minimal(build_against(usr, tmp_path, MINIMAL.read_text()))
    check_commands(usr / "bin", tmp_path)
    # Debian's Python finds the package by itself, if it has this folder on its path.
    folder = "lib/python3/dist-packages"
    assert f"/usr/{folder}" in elsewhere("/usr/bin/python3", "-c", "import sys; print(sys.path)")
    check_package("/usr/bin/python3", f"PYTHONPATH={usr / folder}")


def imported_modules(folder):
    """The top-level names of the modules that the Python files under `folder` import."""
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield node.module.split(".")[0]


@slow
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
    assert {f"python3-{name.lower().replace('_', '-')}"
            for name in modules} - depends - field("Suggests") == set()
    run("apt-get", "install", "--simulate", package)

# SPDX-License-Identifier: GPL-2.0-only

"""ns-3's own TCP examples, compiled from the tree as they are, and run through the launcher."""

import os
import re
import shlex
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from user import run

MODULES = ["core", "network", "internet", "internet-apps", "applications", "point-to-point",
           "traffic-control", "flow-monitor"]
OURS = "contrib/tcp-rfc5681/test/programs/tcp-rfc5681-"

# The options shorten the long examples, since the tree is not optimised. Each row names the
# algorithm that must run: the script's choice, or else the preset's.
VARIANTS = "tcp-variants-comparison --duration=8 --mtu=1400 --tracing=1 --transport_prot="
VALIDATION = "tcp-validation --stopTime=8s --linkRate=5Mbps --queueUseEcn=1 --firstTcpType="
EXAMPLES = {
    "tcp-bulk-send": "TcpRfc9438",
    "tcp-large-transfer": "TcpRfc9438",
    "tcp-star-server": "TcpRfc9438",
    "tcp-pcap-nanosec-example --tracing=1": "TcpRfc9438",
    "tcp-linux-reno --stopTime=16s": "TcpLinuxReno",
    "tcp-pacing --simulationEndTime=3s": "TcpCubic",
    "tcp-bbr-example --stopTime=3s": "TcpBbr",
    "dctcp-example --flowStartupWindow=5ms --convergenceTime=10ms --measurementWindow=5ms":
        "TcpDctcp",
    VALIDATION + "dctcp --baseRtt=20ms": "TcpDctcp",
    VALIDATION + "cubic": "TcpCubic",
    VARIANTS + "TcpVegas": "TcpVegas",
    VARIANTS + "TcpHybla": "TcpHybla",
    VARIANTS + "TcpNewReno": "TcpNewReno",
}
NAMES = sorted({line.split()[0] for line in EXAMPLES})


def compile_in(tree, source, name, *options, modules=MODULES):
    """Builds a source of the tree with ns-3's libraries alone, unless that was done before."""
    source, built, lib = tree / source, tree / "unedited" / name, tree / "build/lib"
    if not built.exists() or built.stat().st_mtime < source.stat().st_mtime:
        built.parent.mkdir(exist_ok=True)
        own = re.compile(rf"libns3[.\d]*(-dev)?-({'|'.join(modules)})(-debug|-default)?\.so")
        libraries = [path for path in lib.iterdir() if own.fullmatch(path.name)]
        run("c++", "-std=c++17", "-w", f"-I{tree}/build/include", source, *libraries, *options,
            f"-Wl,-rpath,{lib}", "-o", built)
    return built


def as_user(tree, *command, **options):
    """Runs what is not meant for root, in an empty folder."""
    nobody = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        environment = {"PATH": f"{tree}/build/bin:/usr/bin:/bin", "HOME": folder}
        return run(*command, env=environment, timeout=300, **{"cwd": folder, **nobody, **options})


@pytest.fixture(scope="module")
def printed(ns3_tree):
    """What each example will print under each preset. All run side by side."""
    counter = compile_in(ns3_tree, OURS + "count.cc", "count.so", "-shared", "-fPIC")

    def build(name):
        return compile_in(ns3_tree, f"examples/tcp/{name}.cc", name)

    def start(line, preset):
        name, *options = line.split()
        with tempfile.TemporaryDirectory() as folder:
            return run(ns3_tree / "build/bin/tcp-rfc5681-run", "--preset", preset, programs[name],
                       *options, cwd=folder, env=os.environ | {"LD_PRELOAD": str(counter)})

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        programs = dict(zip(NAMES, pool.map(build, NAMES)))
        return {(line, preset): pool.submit(start, line, preset)
                for line in EXAMPLES for preset in ("Off", "Modern")}


def test_no_example_is_forgotten(ns3_tree):
    # star includes the header of NetAnim, for which the tree would have to build most of ns-3.
    assert {path.stem for path in ns3_tree.glob("examples/tcp/*.cc")} == {*NAMES, "star"}


@pytest.mark.parametrize("line", EXAMPLES)
def test_an_example_delivers_about_what_it_does_on_the_stock_socket(printed, line):
    stock, here = printed[line, "Off"].result(), printed[line, "Modern"].result()
    assert "tcp-rfc5681" not in stock
    assert re.search(rf"tcp-rfc5681: preset Modern with .*ns3::{EXAMPLES[line]}\b", here), here
    before, after = (int(re.search(r"delivered = (\d+)", text)[1]) for text in (stock, here))
    print(f"{after / before:.3f} of {before} bytes")
    assert 0.85 <= after / before <= 1.25


def test_the_switch_works_on_two_ranks(ns3_tree):
    mpi = shlex.split(run("mpicxx", "--showme:compile") + " " + run("mpicxx", "--showme:link"))
    script = compile_in(ns3_tree, OURS + "unedited.cc", "two-ranks", "-DNS3_MPI", *mpi,
                        modules=[*MODULES, "mpi"])
    local = ["--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
    lines = as_user(ns3_tree, "mpirun", *local, "-np", 2, "tcp-rfc5681-run", script,
                    "--type=ns3::TcpVegas").splitlines()
    assert [line for line in lines if line.startswith("tcp-rfc5681")] == [
        "tcp-rfc5681: preset Modern with ns3::TcpVegas on 2 nodes"]
    assert {"simulator = ns3::DistributedSimulatorImpl", "socket1 = ns3::TcpRfc5681Socket",
            "received = 50000"} <= set(lines)


def test_the_launcher_is_a_command_template_for_ns3_run(ns3_tree):
    text = as_user(ns3_tree, "./ns3", "run", "tcp-rfc5681-minimal", "--no-build",
                   "--command-template=build/bin/tcp-rfc5681-run --preset Linux %s", cwd=ns3_tree)
    # That example has a helper, which wins. Without the switch, there would be no such line.
    assert "tcp-rfc5681: preset Rfc5681 with ns3::TcpRfc5681 on 2 nodes" in text

# SPDX-License-Identifier: GPL-2.0-only

"""The folders of model/ show the architecture: includes point one way, and no class is spread."""

import re
from collections import defaultdict

from user import ROOT

MODEL = ROOT / "model"

# What each folder may include beside itself. "." stands for the public headers.
ALLOWED = {
    "base": {"."},
    "cubic": set(),
    "receive": {"base"},
    "send": {"base", "."},
    "connection": {"send", "receive", "base"},
    "sim": {"connection", "send", "receive", "base", "."},
    "audit": {"."},
}


def code():
    """Each source file's path under model/, and its text without comments."""
    for path in sorted([*MODEL.rglob("*.h"), *MODEL.rglob("*.cc")]):
        yield path.relative_to(MODEL), re.sub(r"//.*|/\*[\s\S]*?\*/", "", path.read_text())


def layer(path):
    return path.parts[0] if len(path.parts) > 1 else "."


def test_includes_point_one_way():
    wrong = []
    for path, text in code():
        for name in re.findall(r'#include "(?!ns3/)(.+)"', text):
            target = layer((MODEL / path.parent / name).resolve().relative_to(MODEL))
            if layer(path) != "." and target not in {layer(path), *ALLOWED[layer(path)]}:
                wrong.append(f"{path} includes {name}")
    assert wrong == []


def naming(word):
    return {str(path.parent) for path, text in code() if re.search(rf"\b{word}\b", text)}


def test_only_the_socket_and_the_algorithms_know_the_simulator():
    assert naming("Simulator") == {"sim", "."}


def test_only_the_controller_and_the_socket_know_the_algorithms_state():
    assert naming("TcpSocketState") == {"sim", "send/control", "cubic", "."}


def test_no_class_of_the_tcp_is_spread_over_several_files():
    files = defaultdict(set)
    for path, text in code():
        if layer(path) != "audit" and path.suffix == ".cc":
            for name in re.findall(r"(?m)^(\w+)::~?\w+\(", text):
                files[name].add(str(path))
    assert len(files) > 20
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}

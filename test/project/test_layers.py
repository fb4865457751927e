# SPDX-License-Identifier: GPL-2.0-only

"""The folders of model/ show the architecture: includes point one way, and no class is spread."""

import re
from collections import defaultdict

from user import ROOT

MODEL = ROOT / "model"

# What each folder may include beside itself. "." stands for the public headers.
ALLOWED = {
    "base": {"."},
    "algorithms": {"base", "."},
    "ecn": {"base"},
    "receive": {"ecn", "base"},
    "send": {"ecn", "base", "."},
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


def files_naming(word):
    return {str(path) for path, text in code() if re.search(rf"\b{word}\b", text)}


def test_only_the_socket_knows_the_simulator():
    assert naming("Simulator") == {"sim", "sim/stock"}


def test_no_algorithm_or_sender_knows_the_state_of_ns3s_socket():
    assert naming("TcpSocketState") == {"sim", "sim/stock", "."}
    assert {name for name in files_naming("TcpSocketState") if "/" not in name} == {
        "tcp-rfc5681-algorithm.h", "tcp-rfc5681-algorithm.cc"}


def test_only_the_adapter_makes_concessions_to_ns3s_algorithms():
    classes = "(?<!ns3::)Tcp(Dctcp|Ledbat|Hybla|Bbr|Vegas)"
    assert files_naming(classes) == {"sim/stock/ops-adapter.cc"}


def test_linuxs_rules_are_chosen_in_one_place_and_live_in_their_folder():
    def in_the_connection(files):
        return {name for name in files if re.match("send|receive|ecn|connection", name)}

    assert in_the_connection(files_naming(r"BY_LINUX|BY_RFC|\w+\.[a-z]+Rule")) == {
        "send/schemes.cc"}
    elsewhere = {name for name in files_naming(r"Linux[A-Z]\w+")
                 if not name.startswith("send/linux/")}
    assert in_the_connection(elsewhere) == {"send/schemes.cc"}


def test_no_class_of_the_tcp_is_spread_over_several_files():
    files = defaultdict(set)
    for path, text in code():
        if layer(path) != "audit" and path.suffix == ".cc":
            for name in re.findall(r"(?m)^(\w+)::~?\w+\(", text):
                files[name].add(str(path))
    assert len(files) > 20
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}

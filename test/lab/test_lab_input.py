# SPDX-License-Identifier: GPL-2.0-only
"""Spellings that must work, and bad values that must stop everything before it starts."""

import json
import os

import pytest

from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.settings import config, options
from tcp_rfc5681_lab.settings.catalogue import SCENARIO
from tcp_rfc5681_lab.settings.units import QueueLimit


@pytest.mark.parametrize("name, texts, value", [
    ("rate", ["10Mbps", "10Mb/s", "10 mbps", "10Mbit/s", "1e7bps", "0.01Gbps", "1.25MB/s",
              "10MBPS", " 10\N{NO-BREAK SPACE}Mbps "], 10_000_000),
    ("loss", ["0.01", "1%", "1 %", "1e-2", ".01"], 0.01),
    ("rtt", ["100ms", "0.1s", "100 MS", "100000us"], (0.1,)),
    ("duration", ["120s", "2min", "120"], 120),
    ("queue", ["100p", "100", "100 packets"], QueueLimit(100, "p")),
    ("queue", ["150kB", "150000B"], QueueLimit(150_000, "B")),
    ("delayed-ack", ["off", "False", "no", "0"], False),
    ("ecn", ["on", "True", "yes", "1"], True),
])
def test_spellings_read_alike_and_survive_the_manifest(name, texts, value):
    option = SCENARIO[name]
    assert [option.parse(text) for text in texts] == [value] * len(texts)
    assert option.parse(option.kind.show(value)) == value


def test_names_of_tcps():
    cubic, vegas, mixed = SCENARIO["tcp"].parse(
        "Cubic, ns3::TcpVegas:RecoveryType=ns3::TcpClassicRecovery,RFC5681-sack+cubic:Beta=0.5")
    assert (cubic.label, cubic.stock, cubic.algorithm) == ("cubic", True, "ns3::TcpCubic")
    assert vegas.algorithm == "ns3::TcpVegas"
    assert vegas.attributes == (("RecoveryType", "ns3::TcpClassicRecovery"),)
    assert (mixed.stock, mixed.algorithm) == (False, "ns3::TcpRfc9438")
    assert mixed.attributes == (("Recovery", "Sack"), ("Beta", "0.5"))


@pytest.mark.parametrize("name, text", [
    ("rate", "10"), ("rate", "nan"), ("rate", "1e999Mbps"), ("rate", "1,5Mbps"), ("loss", "1"),
    ("loss", "-1%"), ("rtt", "100"), ("seeds", "2.5"), ("seeds", "0"), ("queue", "0p"),
    ("tcp", ""), ("tcp", "cubic:Beta"), ("tcp", "cubic:Beta=1\tx=2"), ("aqm", "blue"),
])
def test_ambiguous_and_impossible_values_are_refused(name, text):
    with pytest.raises(UsageError, match="Accepted"):
        SCENARIO[name].parse(text)


@pytest.mark.parametrize("words, quoted, hint", [
    ("compare --rate fast", "'fast'", "10Mbps"),
    ("compare --loss 7", "'7'", "1%"),
    ("compare --rtt 0ms", "'0ms'", "100ms"),
    ("compare --rtt -5ms", "'-5ms'", "100ms"),
    ("compare --tcp cubik", "'cubik'", "cubic"),
    ("compare --tcp cubic,Cubic", "'cubic'", "twice"),
    ("compare --tcp ns3::TcpCubik", "'ns3::TcpCubik'", "ns3::TcpCubic"),
    ("compare --tcp cubic:Bta=1", "'Bta'", "Beta"),
    ("compare --tcp rfc5681:Recovery=Best", "'Best'", "NewReno"),
    ("compare --tcp rfc5681:DelAckTimeout=600ms", "DelAckTimeout", "ack-delay"),
    ("compare --tcp cubic:Beta=0.8x", "'0.8x'", "Accepted: double"),
    ("compare --tcp cubic:InitialCwnd=4.7", "'4.7'", "Accepted: uint32_t"),
    ("compare --tcp cubic:MinRto=200", "'200'", "with its unit"),
    ("compare --tcp cubic:SocketType=ns3::TcpVegas", "SocketType", "name"),
    ("compare --tcp cubic:RecoveryType=ns3::Node", "'ns3::Node'", "ns3::TcpPrrRecovery"),
    ("compare --aqm codel:Target=5", "'5'", "with its unit"),
    ("compare --aqm fqcodel:Target=fast", "--aqm: 'fast'", "with its unit"),
    ("sweep --loss 5%", "--loss", "--vary"),
    ("compare --aqm red:Min=3", "--aqm", "MinTh"),
    ("compare --warmup 30s --duration 20s", "'30s'", "20s"),
    ("sweep --vary loss=1%,7", "'7'", "1%"),
    ("sweep --vary los=1%", "'los'", "loss"),
    ("explain --drop 500", "500", "--segments"),
])
def test_a_bad_value_exits_2_before_anything_is_written(lab, tmp_path, words, quoted, hint):
    message = lab(words, "--out", tmp_path / "out", status=2).stderr
    assert quoted in message and hint in message and "Traceback" not in message
    assert not (tmp_path / "out").exists()


def test_spellings_of_attribute_values(lab):
    def run(attributes):
        return lab.measure(tcp=f"rfc5681:{attributes}", loss="3%", duration=5)["goodput_bps"]
    assert (run("Recovery=newreno:Timestamp=Off:MinRto=0.2s")
            == run("Recovery=NewReno:Timestamp=false:MinRto=200ms")
            != run("Recovery=NewReno:Timestamp=on:MinRto=200ms"))


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-8", "\n")])
def test_toml_from_any_editor(tmp_path, encoding, newline):
    path = tmp_path / "study.toml"
    text = 'format = 1\ntcp = ["Cubic", "bbr"]\ndelayed_ack = false\nloss = 0.01\nrate = "5Mb/s"\n'
    path.write_bytes(text.replace("\n", newline).encode(encoding))
    values = options.parse_all(SCENARIO, config.read(path), "study.toml")
    assert [tcp.label for tcp in values.pop("tcp")] == ["cubic", "bbr"]
    assert values == {"delayed-ack": False, "loss": 0.01, "rate": 5_000_000}


def test_a_recovery_in_the_place_of_an_algorithm_is_answered(lab):
    assert "mean modern:Recovery=Tahoe?" in lab("compare --tcp modern+tahoe", status=2).stderr


@pytest.mark.parametrize("text, hint", [
    ("rate = 10Mbps", "line 1"), ('rte = "1Mbps"', "Did you mean rate"), ("format = 2", "format 2"),
    ("", "no option")])
def test_a_bad_toml_file_is_named(lab, tmp_path, text, hint):
    (tmp_path / "bad.toml").write_text(text)
    message = lab("compare --config bad.toml", status=2, cwd=tmp_path).stderr
    assert "bad.toml" in message and hint in message


def test_a_manifest_from_a_later_release_is_refused(lab, tmp_path):
    (tmp_path / "manifest.json").write_text(json.dumps({"format": 3}))
    assert "format 3" in lab("rerun manifest.json", status=2, cwd=tmp_path).stderr


def test_the_launcher_works_through_a_link_and_past_a_bare_python(lab, tmp_path):
    (tmp_path / "python3").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "python3").chmod(0o755)
    (tmp_path / "argparse.py").write_text("raise SystemExit('shadowed')")
    (tmp_path / "link").symlink_to(lab.launcher)
    linked = type(lab)()
    linked.launcher = str(tmp_path / "link")
    environment = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    assert "conformance" in linked("--help", env=environment, cwd=tmp_path).stdout
    environment["TCP_RFC5681_PYTHON"] = str(tmp_path / "python3")
    assert "matplotlib" in linked("--help", env=environment, status=2).stderr

# SPDX-License-Identifier: GPL-2.0-only
"""What the user is told about settings, and how often."""

import pytest


@pytest.mark.parametrize("options", [
    [], ["--set=Recovery:Sack"], ["--set=Standard:Rfc2581"], ["--set=InitialCwnd:2"],
    ["--set=DelAckTimeout:500ms"], ["--set=Avoidance:Equation3"], ["--set=InflationCap:false"],
    ["--set=Standard:Rfc2581,InitialSlowStartThreshold:65535"], ["--algorithm=ns3::TcpCubic"],
    ["--set=SegmentSize:1448"], ["--set=Recovery:Rack"], ["--set=Recovery:Tahoe"],
    ["--set=Preset:Modern"], ["--set=Preset:Linux"], ["--set=Preset:Rfc2581"],
    ["--set=Preset:Linux,Recovery:Sack,Timestamp:false"], ["--set=Recovery:Rack,DsackUndo:true"],
    ["--set=Preset:Linux", "--algorithm=ns3::TcpRfc5681"],
    ["--set=Preset:Linux", "--algorithm=ns3::TcpVegas"],
    ["--algorithm=ns3::TcpBbr"],
    ["--algorithm=ns3::TcpDctcp"],
    ["--install=0", "--ns3::TcpL4Protocol::SocketType=ns3::TcpRfc5681"],
])
def test_conforming_settings_are_silent(transfer, options):
    assert transfer(*options).stderr == ""


@pytest.mark.parametrize("option, words", [
    ("--set=InitialCwnd:10", ["InitialCwnd = 10", "clamped to 4", "initial-window"]),
    ("--ns3::TcpSocket::InitialCwnd=10", ["InitialCwnd = 10", "initial-window"]),
    ("--set=DelAckCount:1", ["DelAckCount", "delayed-ack"]),
    ("--ns3::TcpSocket::DelAckCount=3", ["DelAckCount", "ack-every-second"]),
    ("--set=InitialSlowStartThreshold:65535", ["InitialSlowStartThreshold", "initial-ssthresh"]),
    ("--set=LimitedTransmit:false", ["LimitedTransmit", "limited-transmit"]),
    ("--set=IdleRestart:false", ["IdleRestart", "restart-window"]),
    ("--set=SlowStart:PerAck", ["SlowStart", "byte-counting"]),
    ("--set=ReTxThreshold:5", ["ReTxThreshold", "fast-retransmit"]),
    ("--set=MinRto:200ms", ["MinRto = 200 ms", "RFC 6298"]),
    ("--set=InitialWindow:Rfc6928", ["RFC 6928", "no longer conforms"]),
    ("--set=SlowStartLimit:2", ["RFC 3465", "no longer conforms"]),
    ("--set=SegmentSize:1460", ["1460 is lowered to 1448", "MTU"]),
    ("--set=Recovery:Sack,Sack:false", ["acts as NewReno"]),
    ("--ns3::TcpL4Protocol::SocketType=ns3::TcpVegas", ["SocketType", "FollowSocketType"]),
    ("--set=Recovery:Rack,Sack:false", ["Rack acts as NewReno"]),
    ("--set=DsackUndo:true", ["Dsack = false"]),
    ("--set=Recovery:Rack,DsackUndo:true,Dsack:false", ["DsackUndo", "Dsack = false"]),
    ("--set=KeepAliveTime:1s", ["KeepAliveTime has no effect", "KeepAlive = false"]),
    ("--set=Eifel:true,Timestamp:false", ["Eifel has no effect", "Timestamp = false"]),
    ("--set=SackOnData:true,Sack:false", ["SackOnData has no effect", "Sack = false"]),
    ("--set=MaxAckDelay:1ms", ["MaxAckDelay has no effect", "not Rack"]),
    ("--set=EchoEachMark:true", ["EchoEachMark has no effect", "UseEcn = Off"]),
    ("--set=Recovery:Sack,IgnoreDuplicatesAfterTimeout:false", ["no effect", "not Reno"]),
    ("--set=ReduceTwice:false", ["reduce-twice", "no longer conforms"]),
    ("--set=Preset:Modern,InitialCwnd:20", ["InitialCwnd = 20", "RFC 6928"]),
    ("--ns3::TcpL4Protocol::RecoveryType=ns3::TcpClassicRecovery", ["RecoveryType"]),
])
def test_a_departure_warns_once(transfer, option, words):
    [warning] = transfer(option).stderr.splitlines()
    assert all(word in warning for word in words), warning


@pytest.mark.parametrize("option, words", [
    ("--set=DelAckTimeout:600ms", ["DelAckTimeout = 600 ms", "ack-delay"]),
    ("--ns3::TcpSocket::DelAckTimeout=501ms", ["DelAckTimeout", "ack-delay"]),
    ("--set=ReTxThreshold:2", ["ReTxThreshold", "fast-retransmit"]),
    ("--set=SegmentSize:0", ["SegmentSize = 0"]),
    ("--set=InitialCwnd:0", ["InitialCwnd = 0"]),
    ("--set=SlowStart:PerAck,SlowStartLimit:2", ["SlowStartLimit", "PerAck"]),
    ("--set=Recovery:Fack", ['"Fack"', "Reno|NewReno|Sack|Rack|Tahoe"]),
    ("--set=Preset:Windows", ['"Windows"', "Rfc5681|Rfc2581|Modern|Linux"]),
    ("--set=KeepAliveTime:0s", ["KeepAliveTime"]),
    ("--set=Recovry:Reno", ['"Recovry"', "Recovery"]),
    ("--algorithm=ns3::TcpCubik", ['"ns3::TcpCubik"']),
    ("--algorithm=ns3::DropTailQueue<Packet>", ["TcpCongestionOps"]),
    ("--files=no/such/folder/x", ["no/such/folder"]),
])
def test_a_bad_setting_stops_the_run_and_names_the_cause(transfer, option, words):
    message = transfer(option, fails=True).stderr
    assert all(word in message for word in words), message


def test_growth_attributes_are_not_ignored_in_silence_under_another_algorithm(transfer):
    assert "no effect" in transfer("--algorithm=ns3::TcpVegas", "--set=Avoidance:Equation3").stderr


def test_on_a_stock_socket_it_says_once_what_is_left_to_that_socket(transfer):
    done = transfer("--install=0", "--ns3::TcpL4Protocol::SocketType=ns3::TcpRfc5681",
                    "--ns3::Node::TcpRfc5681=Off")
    [warning] = done.stderr.splitlines()
    assert "stock socket" in warning and "Loss recovery" in warning


def test_printed_settings_are_those_in_effect(transfer):
    values = transfer("--set=Standard:Rfc2581,UseEcn:On",
                      "--ns3::TcpSocket::SndBufSize=9000").values
    assert values["ns-3"].startswith("3")
    assert values | {"CongestionOps": "ns3::TcpRfc5681", "Recovery": "Reno", "SlowStart": "PerAck",
                     "Avoidance": "Equation3", "InitialCwnd": "2", "LimitedTransmit": "false",
                     "UseEcn": "On", "SndBufSize": "9000"} == values
    assert transfer("--algorithm=ns3::TcpCubic").values["ns3::TcpCubic::Beta"] == "0.7"


@pytest.mark.parametrize("options", [
    ["--set=Standard:Rfc2581,LimitedTransmit:true"],
    ["--set=LimitedTransmit:true,Standard:Rfc2581"],
    ["--set=Standard:Rfc2581", "--ns3::TcpSocketBase::LimitedTransmit=true"],
])
def test_an_explicit_attribute_wins_over_the_standard(transfer, options):
    assert transfer(*options).values["LimitedTransmit"] == "true"


def test_an_algorithm_other_than_reno_gets_rack_unless_recovery_is_set(transfer):
    for name, recovery in [("Bbr", "Rack"), ("Cubic", "Rack"), ("Vegas", "Rack"),
                           ("Rfc9438", "Rack"), ("NewReno", "Reno"), ("LinuxReno", "Reno")]:
        assert transfer(f"--algorithm=ns3::Tcp{name}").values["Recovery"] == recovery
    for option in ["--set=Recovery:Reno", "--ns3::TcpRfc5681Socket::Recovery=Reno"]:
        assert transfer("--algorithm=ns3::TcpCubic", option).values["Recovery"] == "Reno"
    assert transfer("--algorithm=ns3::TcpBbr", "--set=Recovery:Sack").values["Recovery"] == "Sack"
    assert "Tahoe" in transfer("--algorithm=ns3::TcpBbr", "--set=Recovery:Tahoe", fails=True).stderr


def test_a_preset_sets_the_defaults_and_the_algorithm(transfer):
    values = transfer("--set=Preset:Modern").values
    assert values | {"Preset": "Modern", "CongestionOps": "ns3::TcpRfc9438", "Recovery": "Rack",
                     "InitialCwnd": "10", "Dsack": "true", "Frto": "true", "Paws": "true",
                     "KeepAlive": "false", "ns3::TcpRfc9438::HyStart": "PlusPlus"} == values
    values = transfer("--ns3::TcpRfc5681Socket::Preset=Linux").values
    assert values | {"TimeoutRule": "Linux", "QuickAcks": "16",
                     "ns3::TcpRfc9438::HyStart": "Original"} == values


@pytest.mark.parametrize("options, environment", [
    (["--set=Preset:Linux,Recovery:Sack,DataRetries:7"], {}),
    (["--set=Recovery:Sack,DataRetries:7,Preset:Linux"], {}),
    (["--set=Preset:Linux", "--ns3::TcpRfc5681Socket::Recovery=Sack",
      "--ns3::TcpSocket::DataRetries=7"], {}),
    (["--set=Preset:Linux"], {"NS_ATTRIBUTE_DEFAULT": "ns3::TcpRfc5681Socket::Recovery=Sack;"
                                                      "ns3::TcpSocket::DataRetries=7"}),
])
def test_what_the_user_sets_wins_over_the_preset(transfer, monkeypatch, options, environment):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    values = transfer(*options).values
    assert values | {"Recovery": "Sack", "DataRetries": "7", "Dsack": "true"} == values


STORE = ["--ns3::ConfigStore::Filename=saved.txt", "--ns3::ConfigStore::FileFormat=RawText"]
SAVE, LOAD = [[*STORE, f"--ns3::ConfigStore::Mode={mode}"] for mode in ("Save", "Load")]


@pytest.mark.parametrize("choices", [
    [],
    ["--ns3::TcpSocket::DataRetries=9"],
    # These are the values that ns-3 has anyway, and not those of the preset.
    ["--ns3::TcpRfc5681Socket::Recovery=Reno", "--ns3::TcpSocketBase::MinRto=1s"],
])
def test_a_saved_configuration_gives_the_saved_run(transfer, choices):
    saved = transfer("--set=Preset:Linux", *choices, *SAVE)
    loaded = transfer("--set=Preset:Linux", *LOAD)
    assert (loaded.values, loaded.stderr) == (saved.values, saved.stderr)
    assert saved.values["TimeoutRule"] == "Linux"


def test_a_configuration_from_another_program_leaves_the_preset_alone(transfer, tmp_path):
    saved = transfer("--set=Preset:Linux", "--ns3::TcpSocket::DataRetries=9", *SAVE)
    file = tmp_path / "saved.txt"
    file.write_text("".join(line for line in file.read_text().splitlines(keepends=True)
                            if "TcpRfc5681" not in line))
    assert transfer("--set=Preset:Linux", *LOAD).values == saved.values

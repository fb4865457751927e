# SPDX-License-Identifier: GPL-2.0-only
"""What the user is told about settings, and how often."""

import pytest


@pytest.mark.parametrize("options", [
    [], ["--set=Recovery:Sack"], ["--set=Standard:Rfc2581"], ["--set=InitialCwnd:2"],
    ["--set=DelAckTimeout:500ms"], ["--set=Avoidance:Equation3"], ["--set=InflationCap:false"],
    ["--set=Standard:Rfc2581,InitialSlowStartThreshold:65535"], ["--algorithm=ns3::TcpCubic"],
    ["--set=SegmentSize:1448"],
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
    ("--set=SegmentSize:1460", ["1512 bytes", "MTU is 1500"]),
    ("--set=Recovery:Sack,Sack:false", ["acts as NewReno"]),
    ("--ns3::TcpL4Protocol::SocketType=ns3::TcpVegas", ["SocketType", "SetCongestionOps"]),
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
    ("--set=Recovery:Tahoe", ['"Tahoe"', "Reno|NewReno|Sack"]),
    ("--set=Recovry:Reno", ['"Recovry"', "Recovery"]),
    ("--algorithm=ns3::TcpBbr", ["ns3::TcpBbr", "rate samples"]),
    ("--algorithm=ns3::TcpDctcp", ["ns3::TcpDctcp", "ECN"]),
    ("--algorithm=ns3::TcpCubik", ['"ns3::TcpCubik"']),
    ("--algorithm=ns3::DropTailQueue<Packet>", ["TcpCongestionOps"]),
    ("--files=no/such/folder/x", ["no/such/folder"]),
])
def test_a_bad_setting_stops_the_run_and_names_the_cause(transfer, option, words):
    message = transfer(option, fails=True).stderr
    assert all(word in message for word in words), message


def test_growth_attributes_are_not_ignored_in_silence_under_another_algorithm(transfer):
    assert "no effect" in transfer("--algorithm=ns3::TcpVegas", "--set=Avoidance:Equation3").stderr


def test_on_a_stock_socket_it_says_once_which_clauses_need_the_helper(transfer):
    done = transfer("--install=0", "--ns3::TcpL4Protocol::SocketType=ns3::TcpRfc5681")
    [warning] = done.stderr.splitlines()
    assert "TcpRfc5681Helper" in warning and "duplicate-ack" in warning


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

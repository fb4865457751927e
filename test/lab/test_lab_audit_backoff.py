# SPDX-License-Identifier: GPL-2.0-only
"""The auditor on the lab's captures of a sender that an AQM keeps in recovery."""

import json
import subprocess

import pytest

# RFC 9438 section 4.6 allows 0.7 of the flight after a loss, and this keeps the whole window.
SOURCE = """
#include "ns3/tcp-linux-reno.h"
using namespace ns3;
struct TcpNever : TcpLinuxReno
{
    static TypeId GetTypeId()
    {
        static TypeId id = TypeId("ns3::TcpNever").SetParent<TcpLinuxReno>()
                               .AddConstructor<TcpNever>();
        return id;
    }
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t) override { return tcb->m_cWnd; }
    Ptr<TcpCongestionOps> Fork() override { return CopyObject<TcpNever>(this); }
};
NS_OBJECT_ENSURE_REGISTERED(TcpNever);
"""


@pytest.mark.slow
@pytest.mark.parametrize("path", ["--rate 3Mbps --rtt 80ms --aqm codel", "--rate 5Mbps --aqm pie"])
def test_a_sender_that_never_backs_off_fails_and_cubic_does_not(lab, tmp_path, path):
    (tmp_path / "never.cc").write_text(SOURCE)
    lab(f"compare --load never.cc --tcp modern,modern+ns3::TcpNever {path} --seeds 1 --duration 10 "
        "--warmup 1 --pcap --no-report --out out", cwd=tmp_path)
    for capture in tmp_path.glob("out/pcap/*/flow-1-sender.pcap"):
        done = subprocess.run([lab.bin / "tcp-rfc5681-audit", "--standard", "modern", "--format",
                               "json", capture], capture_output=True)
        verdicts = {row["id"]: row["verdict"]
                    for row in json.loads(done.stdout)["flows"][0]["clauses"]}
        never = "Never" in capture.parent.name
        assert (done.returncode, verdicts["loss-reduction"] == "pass") == (never, not never)
    assert len(list(tmp_path.glob("out/pcap/*"))) == 2

// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "streams.h"

#include "ns3/net-device.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

#include <utility>

namespace ns3::rfc5681::lab
{

/// Enough for PPP, IPv4 and TCP with all its options.
constexpr uint32_t CAPTURED_BYTES = 82;

Flow::Flow(const Record& run, const Record& flow, std::size_t index)
    : m_record(flow),
      m_index(index),
      m_warmup(run.Duration("warmup")),
      m_stop(flow.Text("stop").empty() ? Time::Max() : flow.Duration("stop")),
      m_halfway(Seconds((run.Number("warmup") + run.Number("duration")) / 2)),
      m_overlapBegin(run.Duration("overlap_begin")),
      m_overlapEnd(run.Duration("overlap_end"))
{
}

NodeContainer
Flow::Hosts() const
{
    return {m_sender, m_receiver};
}

void
Flow::Capture(const std::string& folder)
{
    for (const auto& [host, role] : {std::pair(m_sender, "sender"), {m_receiver, "receiver"}})
    {
        PcapHelper helper;
        const std::string name =
            folder + "/flow-" + std::to_string(m_index + 1) + "-" + role + ".pcap";
        m_captures.push_back(
            helper.CreateFile(name, std::ios::out, PcapHelper::DLT_PPP, CAPTURED_BYTES));
        // Device 0 is the loopback.
        helper.HookDefaultSink(host->GetDevice(1), "PromiscSniffer", m_captures.back());
    }
}

void
Flow::PrintSettings()
{
}

void
Flow::Finish()
{
    Print("total", m_index, "delivered", m_delivered);
    Print("total", m_index, "delivered_by_halfway", m_deliveredByHalfway);
    Print("total", m_index, "delivered_in_overlap", m_deliveredInOverlap);
    for (const Ptr<PcapFileWrapper>& capture : m_captures)
    {
        capture->Close();
        if (capture->Fail())
        {
            Refuse("a capture is incomplete: writing it to the temporary folder failed");
        }
    }
}

Time
Flow::DrawStart() const
{
    const double jitter = CreateStream(m_index, START_TIME)->GetValue() * m_record.Number("jitter");
    return m_record.Duration("start") + Seconds(jitter);
}

bool
Flow::HasStopped() const
{
    return Simulator::Now() >= m_stop;
}

void
Flow::CountDelivered(uint64_t bytes)
{
    const Time now = Simulator::Now();
    m_deliveredInSample += bytes;
    if (now >= m_warmup)
    {
        m_delivered += bytes;
        m_deliveredByHalfway += now < m_halfway ? bytes : 0;
        m_deliveredInOverlap += now >= m_overlapBegin && now < m_overlapEnd ? bytes : 0;
    }
}

void
Flow::PrintSampleWith(const Time& rtt, uint32_t cwnd)
{
    Print("sample",
          m_index,
          Simulator::Now().GetSeconds(),
          std::exchange(m_deliveredInSample, 0),
          HasStopped() ? 0 : rtt.GetMicroSeconds(),
          HasStopped() ? 0 : cwnd);
}

} // namespace ns3::rfc5681::lab

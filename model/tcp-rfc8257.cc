// SPDX-License-Identifier: GPL-2.0-only

// Section 3.3 of RFC 8257. Alpha is a moving average of the share of bytes that were marked in each
// window of data. An echo takes half that share off cwnd, so a queue that is only just too long
// costs little. Growth and the answer to a loss are Reno's (sections 3.4 and 3.5).

#include "tcp-rfc8257.h"

#include "ns3/boolean.h"
#include "ns3/double.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TcpRfc8257);

TypeId
TcpRfc8257::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc8257")
            .SetParent<TcpRfc5681>()
            .SetGroupName("TcpRfc5681")
            .AddConstructor<TcpRfc8257>()
            .AddAttribute("Gain",
                          "The weight of the last window of data in Alpha: the RFC's g.",
                          DoubleValue(1.0 / 16),
                          MakeDoubleAccessor(&TcpRfc8257::m_gain),
                          MakeDoubleChecker<double>(1e-6, 1))
            .AddAttribute("WholeSegments",
                          "Compute as Linux does: count SACKed data too, round a cut down to whole "
                          "segments, and halve for a loss even after a cut for a mark.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TcpRfc8257::m_wholeSegments),
                          MakeBooleanChecker())
            .AddTraceSource("Alpha",
                            "The estimate of the share of bytes that are marked.",
                            MakeTraceSourceAccessor(&TcpRfc8257::m_alpha),
                            "ns3::TracedValueCallback::Double");
    return tid;
}

TcpRfc5681Algorithm::Needs
TcpRfc8257::GetNeeds() const
{
    Needs needs;
    needs.eachMark = true;
    return needs;
}

void
TcpRfc8257::OnAck(Window& window, const Ack& ack)
{
    const uint32_t acked = m_wholeSegments ? ack.delivered : ack.acked; // Steps 1 to 3
    m_bytesAcked += acked;
    m_bytesMarked += ack.marked > 0 ? acked : 0;
    if (ack.sndUna > m_windowEnd && m_bytesAcked > 0) // Steps 4 to 8
    {
        const double share = static_cast<double>(m_bytesMarked) / static_cast<double>(m_bytesAcked);
        m_alpha = (1 - m_gain) * m_alpha.Get() + m_gain * share;
        m_windowEnd = ack.sndMax;
        m_bytesAcked = m_bytesMarked = 0;
    }
    TcpRfc5681::OnAck(window, ack);
}

void
TcpRfc8257::OnCongestion(Window& window, const Congestion& congestion)
{
    TcpRfc5681::OnCongestion(window, congestion);
    if (congestion.kind == Congestion::MARK) // Step 9
    {
        auto cut = static_cast<uint32_t>(window.cwnd * m_alpha.Get() / 2);
        cut -= m_wholeSegments ? cut % window.smss : 0;
        window.ssthresh = std::max(window.cwnd - cut, 2 * window.smss);
    }
}

void
TcpRfc8257::OnEvent(Window& window, const Event& event)
{
    TcpRfc5681::OnEvent(window, event);
    if (event.kind == Event::OPEN)
    {
        m_alpha = 1;
        m_windowEnd = m_bytesAcked = m_bytesMarked = 0;
    }
    if (std::exchange(m_phase, event.phase) == Phase::CWR && m_wholeSegments &&
        (event.phase == Phase::RECOVERY || event.phase == Phase::LOSS))
    {
        window.ssthresh = std::max(window.cwnd / window.smss / 2, 2U) * window.smss;
    }
}

} // namespace ns3

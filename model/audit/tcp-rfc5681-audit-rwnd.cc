// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-rwnd.h"

namespace ns3::rfc5681::audit
{

void
OfferedWindow::OnAck(const Segment& segment, Seq una, bool acceptable, Seq released)
{
    m_shut = segment.window == 0 || (m_shut && !acceptable);
    // A TCP may take the ACK number from a doubtful segment and keep its old window, or the
    // reverse.
    m_window = acceptable ? segment.window : std::max(m_window, segment.window);
    const Seq edge = std::max(una, segment.ack) + m_window;
    if (acceptable && edge < m_edge)
    {
        m_earlierEdge = std::max(m_earlierEdge, std::min(m_edge, released));
        m_shrunkAt = segment.now;
    }
    if (acceptable || edge > m_edge)
    {
        m_edge = edge;
        m_offer = segment.at;
    }
}

void
OfferedWindow::OnNewData(const Segment& segment, Seq una, Ledger& ledger)
{
    // Data that left before the window shrank may still wait in a queue before the capture point.
    const bool queued =
        !ledger.terms.exact && segment.end <= m_earlierEdge && segment.now - m_shrunkAt < SECOND;
    if (m_edge == NO_SEQ || segment.end <= m_edge || queued)
    {
        return;
    }
    if (m_failedAt != m_edge)
    {
        m_suspect = Breach{Clause::SEND_LIMIT,
                           m_offer,
                           segment.at,
                           segment.at,
                           m_edge - una,
                           segment.end - una,
                           BYTES,
                           "flight beyond the advertised window"};
    }
    m_failedAt = m_edge;
    if (ledger.terms.exact)
    {
        Settle(false, ledger);
    }
}

void
OfferedWindow::Settle(bool ackMissing, Ledger& ledger)
{
    if (m_suspect && !ackMissing)
    {
        ledger.findings.Fail(*m_suspect);
    }
    m_suspect.reset();
}

} // namespace ns3::rfc5681::audit

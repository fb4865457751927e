// SPDX-License-Identifier: GPL-2.0-only

#include "series.h"

#include "formats.h"

#include <ostream>

namespace ns3::rfc5681::audit
{

Series::Series(std::ostream& os, const Standard& standard)
    : m_os(&os),
      m_standard(&standard)
{
}

void
Series::OnGap(const std::optional<Gap>& gap, const Segment& segment, const Ledger& ledger)
{
    if (gap)
    {
        m_view.OnGap(*gap, segment, ledger.terms);
    }
    if (gap && !gap->harmless)
    {
        m_window.OnBlind(CAPTURE_GAP, true, ledger);
    }
}

void
Series::OnSend(const Segment& segment, uint64_t flow, const Terms& terms, bool scaleKnown)
{
    const Ledger ledger{terms, *m_standard, m_unused};
    OnGap(m_view.GapBeforeSend(segment, terms), segment, ledger);
    const Sent sent = m_view.Read(segment, terms);
    m_window.OnSent(sent, m_view, ledger);
    if (sent.blind != nullptr)
    {
        m_window.OnBlind(sent.blind, false, ledger);
    }
    m_view.Take(sent, terms);
    constexpr std::array<const char*, 4> names{"", "data", "resend", "probe"};
    if (sent.kind != Sent::NOTHING)
    {
        Write(names.at(sent.kind), true, segment, flow, ledger, scaleKnown);
    }
}

void
Series::OnAck(const Segment& segment, uint64_t flow, const Terms& terms, bool scaleKnown)
{
    const Ledger ledger{terms, *m_standard, m_unused};
    OnGap(m_view.GapBeforeAck(segment, terms), segment, ledger);
    const Acked acked = m_view.TakeAck(segment, terms);
    if (m_view.sentData)
    {
        m_window.OnAcked(acked, m_view, ledger);
    }
    if (acked.blind != nullptr)
    {
        m_window.OnBlind(acked.blind, false, ledger);
    }
    if (acked.taken && flow != 0)
    {
        Write(acked.acked > 0 ? "ack" : (acked.duplicate ? "dupack" : "other"),
              false,
              segment,
              flow,
              ledger,
              scaleKnown);
    }
}

void
Series::OnSmssRaised(Bytes oldSmss, const Terms& terms)
{
    m_window.OnSmssRaised(oldSmss, m_view, {terms, *m_standard, m_unused});
}

void
Series::OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms)
{
    m_view.OnTooLarge(smss, at, terms);
}

void
Series::Write(const char* event,
              bool data,
              const Segment& segment,
              uint64_t flow,
              const Ledger& ledger,
              bool scaleKnown)
{
    const auto cell = [](bool known, int64_t value) {
        return known ? "," + std::to_string(value) : ",";
    };
    const Flight& flight = m_view.flight;
    const Bytes allowed = m_window.Allowed(m_view, ledger);
    *m_os << "1," + std::to_string(flow) + "," + std::to_string(segment.at.frame) + "," +
                 FormatNumber(ToSeconds(segment.at.time)) + "," + event + cell(data, segment.seq) +
                 cell(data, segment.Length()) + cell(flight.una != NO_SEQ, flight.una) +
                 cell(flight.una != NO_SEQ, flight.Size()) + cell(allowed < UNBOUNDED, allowed) +
                 cell(scaleKnown && m_view.offer.window >= 0, m_view.offer.window) + "\n";
}

} // namespace ns3::rfc5681::audit

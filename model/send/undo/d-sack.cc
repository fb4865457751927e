// SPDX-License-Identifier: GPL-2.0-only

#include "d-sack.h"

namespace ns3::rfc5681
{

void
DsackCounter::Start(const Episode& episode)
{
    m_resent = {};
    m_duplicated = {};
    m_unreported = 0;
    m_hopeless = false;
    m_earlierEnd = m_resentEnd;
    // The last recovery may have resent the very loss that starts this one.
    const SentLog& log = m_space.log;
    for (const auto* each = log.RepairsInFlight() > 0 ? log.Oldest() : nullptr; each != nullptr;
         each = each->later)
    {
        if (each->repair)
        {
            OnResent(each->bytes, false, {});
        }
    }
    if (m_probe.end > episode.una)
    {
        OnResent(m_probe, false, {}); // The probe that led to this episode belongs to it.
    }
}

void
DsackCounter::OnResent(Range bytes, bool isProbe, const Time& /* now */)
{
    m_resentEnd = std::max(m_resentEnd, bytes.end);
    if (isProbe)
    {
        m_probe = bytes;
        return;
    }
    // Step A.3: of three copies, two may arrive although one was lost.
    if (m_resent.FirstGap(bytes).Size() < bytes.Size())
    {
        m_hopeless = true;
    }
    m_resent.Add(bytes);
    m_unreported += bytes.Size();
}

void
DsackCounter::Check(Range dsack, const AckEvent& ack)
{
    if (!m_resent.FirstGap(dsack).Empty())
    {
        // Step A.4. Below what earlier episodes resent, nothing tells who made the copy.
        const bool neverResent = dsack.begin >= m_earlierEnd &&
                                 m_resent.Find(dsack.begin).Empty() &&
                                 (dsack.end <= m_probe.begin || dsack.begin >= m_probe.end);
        m_pathDuplicates = m_pathDuplicates || neverResent;
        return;
    }
    Count(dsack, ack);
}

void
DsackCounter::Count(Range dsack, const AckEvent& ack)
{
    // Step A.1: a whole window of ACKs was lost, which is congestion too.
    m_hopeless = m_hopeless || (dsack.begin == ack.acked.begin && !ack.hadSacks);
    for (Range gap = m_duplicated.FirstGap(dsack); !gap.Empty();
         gap = m_duplicated.FirstGap({gap.end, dsack.end}))
    {
        m_unreported -= gap.Size(); // Step A.2
    }
    m_duplicated.Add(dsack);
}

Verdict
DsackCounter::OnAck(const AckEvent& ack, const Episode* episode)
{
    if (ack.dsack)
    {
        Check(*ack.dsack, ack);
    }
    const bool spurious =
        episode != nullptr && !m_resent.Empty() && m_unreported <= 0 && IsProof(ack);
    return spurious ? Verdict{Verdict::SPURIOUS, cause::UNDO_D_SACK} : Verdict{};
}

bool
DsackCounter::IsProof(const AckEvent& ack) const
{
    // [d-sack-undo] Data that is still taken for lost has yet to be resent and reported.
    return ack.dsack && !m_hopeless && !m_pathDuplicates && !m_space.log.HasLost();
}

} // namespace ns3::rfc5681

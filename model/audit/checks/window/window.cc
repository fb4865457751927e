// SPDX-License-Identifier: GPL-2.0-only

#include "window.h"

namespace ns3::rfc5681::audit
{

namespace
{

/// Rounds down. Floating point is exact at these sizes, and much faster than a 64-bit division.
Bytes
Divide(Bytes dividend, Bytes divisor)
{
    return static_cast<Bytes>(static_cast<double>(dividend) / static_cast<double>(divisor));
}

} // namespace

void
Window::Set(Bytes cwnd)
{
    m_perRound = m_perAck = m_counted = m_doubled = std::min(cwnd, UNBOUNDED);
    m_rounds = m_top = 0;
    m_climbed = m_stepDue = false;
}

void
Window::Raise(Bytes cwnd)
{
    for (Bytes* bound : {&m_perRound, &m_perAck, &m_counted})
    {
        *bound = std::max(*bound, std::min(cwnd, UNBOUNDED));
    }
}

void
Window::Rescale(Bytes from, Bytes to)
{
    const auto scale = [&](Bytes size) {
        return size >= UNBOUNDED
                   ? size
                   : std::min((size / from + 1) * std::min(to, Bytes{1} << 24), UNBOUNDED);
    };
    Set(scale(Limit()));
    ssthresh = scale(ssthresh);
}

void
Window::Grow(Bytes acked, Seq ack, Seq high, Bytes smss, Bytes limit)
{
    if (!IsKnown())
    {
        return;
    }
    const Bytes step = std::max(smss, std::min(acked, limit));
    if (m_rounds == 0)
    {
        // A sender whose ssthresh is lower than the bound may be using equation 3 already.
        m_counted += std::min(smss, std::max(acked, Divide(smss * smss, m_counted) + 1));
        m_doubled += std::clamp(acked, smss, 2 * smss);
        m_climbed = m_climbed || Limit() < ssthresh;
        m_perRound = m_perAck =
            std::min(Limit() + (Limit() <= ssthresh ? step : smss), UNBOUNDED - 1);
        m_top = m_perRound;
        if (m_perRound > ssthresh)
        {
            // The step beyond ssthresh is the last of slow start, or else the first of avoidance.
            m_rounds = 1;
            m_stepDue = m_climbed;
            m_roundEnd = m_climbed ? NO_SEQ : high;
        }
        return;
    }
    const Bytes counted = std::max(m_perAck - smss, smss);
    m_perAck +=
        m_stepDue ? smss : Divide(smss * std::max(std::min(acked, counted), smss), counted) + 1;
    m_stepDue = false;
    if (ack > m_roundEnd)
    {
        m_perRound += smss;
        m_roundEnd = high;
        ++m_rounds;
    }
    // A sender a little behind the bound can still land on ssthresh and take one more step.
    Raise(std::min(ssthresh, Limit()) + step);
    m_top = std::max(m_top, std::min(ssthresh, Limit()) + step);
}

} // namespace ns3::rfc5681::audit

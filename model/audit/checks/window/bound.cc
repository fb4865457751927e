// SPDX-License-Identifier: GPL-2.0-only

#include "bound.h"

#include <cmath>
#include <utility>

namespace ns3::rfc5681::audit
{
constexpr double CUBIC_C = 0.4;

Bytes
Bound::At(Nanos time, Bytes smss) const
{
    if (m_from == 0 || m_from >= UNBOUNDED || Limit() < m_ssthresh)
    {
        return Limit();
    }
    // The curve is convex in K, so no W_max gives more than the least or the greatest does.
    const double t = ToSeconds(std::max<Nanos>(0, time - m_epoch));
    const double scale = CUBIC_C * static_cast<double>(smss);
    const double k = std::cbrt(static_cast<double>(std::max<Bytes>(0, m_plateau - m_from)) / scale);
    const double gain = scale * std::max(t * t * t, (t - k) * (t - k) * (t - k) + k * k * k);
    // Slow start may end a step beyond ssthresh, and the curve then starts from there.
    return std::max(Limit(),
                    std::max(m_from, m_top) +
                        static_cast<Bytes>(std::min<double>(gain, UNBOUNDED)));
}

void
Bound::Set(Bytes cwnd)
{
    m_perRound = m_perAck = m_counted = m_doubled = std::min(cwnd, UNBOUNDED);
    m_rounds = m_top = 0;
    m_climbed = m_stepDue = false;
}

void
Bound::Set(Bytes cwnd, Bytes ssthresh)
{
    Set(cwnd);
    m_ssthresh = ssthresh;
}

void
Bound::Raise(Bytes cwnd)
{
    cwnd = std::min(cwnd, UNBOUNDED);
    m_perRound = std::max(m_perRound, cwnd);
    m_perAck = std::max(m_perAck, cwnd);
    m_counted = std::max(m_counted, cwnd);
}

void
Bound::Grow(Bytes acked, Bytes most, const Flight& flight, Bytes smss)
{
    if (!IsKnown())
    {
        return;
    }
    const Bytes step = std::max(smss, std::min(acked, most));
    if (m_rounds == 0)
    {
        // A sender whose ssthresh is lower than the bound may be using equation 3 already.
        m_counted +=
            acked >= smss ? smss : std::min(smss, std::max(acked, smss * smss / m_counted + 1));
        m_doubled += std::clamp(acked, smss, 2 * smss);
        m_climbed = m_climbed || Limit() < m_ssthresh;
        m_top = m_perRound = m_perAck =
            std::min(Limit() + (Limit() <= m_ssthresh ? step : smss), UNBOUNDED - 1);
        if (m_perRound > m_ssthresh)
        {
            // The step beyond ssthresh is the last of slow start, or else the first of avoidance.
            m_rounds = 1;
            m_stepDue = m_climbed;
            m_roundEnd = m_climbed ? NO_SEQ : flight.high;
        }
        return;
    }
    const Bytes counted = std::max(m_perAck - smss, smss);
    m_perAck += std::exchange(m_stepDue, false)
                    ? smss
                    : smss * std::clamp(acked, smss, counted) / counted + 1;
    if (flight.una > m_roundEnd)
    {
        m_perRound += smss;
        m_roundEnd = flight.high;
        ++m_rounds;
    }
    // A sender a little behind the bound can still land on ssthresh and take one more step.
    if (const Bytes top = std::min(m_ssthresh, Limit()) + step; top > m_top)
    {
        Raise(m_top = top);
    }
}

void
Bound::Cut(Bytes ssthresh, Bytes cwnd, Nanos now)
{
    m_plateau = std::min(std::max(cwnd, ssthresh * 10 / 7), UNBOUNDED);
    Set(ssthresh, ssthresh);
    m_from = ssthresh;
    m_epoch = now;
}

void
Bound::Allow(Bytes ssthresh, Nanos now, Bytes smss)
{
    if (ssthresh > m_ssthresh)
    {
        // The earlier epoch stands, since the sender need not have cut.
        m_epoch = m_from == 0 ? now : m_epoch;
        m_plateau = std::min(std::max({m_plateau, At(now, smss), ssthresh * 10 / 7}), UNBOUNDED);
        m_ssthresh = m_from = ssthresh;
    }
    Raise(ssthresh);
}

void
Bound::Restore(const Bound& earlier, Bytes cwnd)
{
    Set(std::max(Limit(), cwnd), std::max({m_ssthresh, earlier.m_ssthresh, cwnd}));
    m_epoch = earlier.m_from > 0 ? std::min(m_epoch, earlier.m_epoch) : m_epoch;
    m_from = std::max({m_from, earlier.m_from, cwnd});
    m_plateau = std::max(m_plateau, earlier.m_plateau);
}

void
Bound::Idle(int halvings, Bytes least)
{
    // Many TCPs remember three quarters of the old window (RFC 2861; RFC 7661, section 4.4.3).
    const Bytes cwnd = Limit();
    if (IsKnown() && (halvings > 0 || cwnd * 3 / 4 > m_ssthresh))
    {
        Set(std::max(cwnd >> halvings, std::min(cwnd, least)), std::max(m_ssthresh, cwnd * 3 / 4));
        m_from = halvings > 0 ? 0 : m_from;
    }
}

void
Bound::Shrink(Bytes smaller, Bytes larger)
{
    Set(IsKnown() ? std::max(Limit() * smaller / larger, smaller) : UNBOUNDED,
        std::max(m_ssthresh, Limit()));
}

void
Bound::Rescale(Bytes from, Bytes to)
{
    const auto scale = [&](Bytes size) {
        return size >= UNBOUNDED ? size : std::min((size / from + 1) * to, UNBOUNDED);
    };
    Set(scale(Limit()), scale(m_ssthresh));
    m_from = m_from > 0 ? m_ssthresh : 0;
}

} // namespace ns3::rfc5681::audit

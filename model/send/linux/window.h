// SPDX-License-Identifier: GPL-2.0-only

// Linux's rules for the window: GrowthRule, ReductionRule and IdleRule. Linux thinks in whole
// segments, and counts as delivered whatever reached the peer, SACKed data and duplicates included.

#ifndef TCP_RFC5681_LINUX_WINDOW_H
#define TCP_RFC5681_LINUX_WINDOW_H

#include "../rules.h"

#include <utility>

namespace ns3::rfc5681
{

/// \return what Linux takes an ACK to have delivered
inline uint32_t
WithDuplicate(const SendSpace& space, const AckEvent& ack)
{
    return ack.delivered +
           (ack.dsack ? space.log.Weigh(std::min(ack.dsack->Size(), space.Smss())) : 0);
}

class LinuxGrowth : public GrowthRule
{
  public:
    void OnSent(const SendSpace& space, Range bytes, bool full) override
    {
        const uint32_t out = space.Outstanding() + space.log.Padding();
        if (bytes.end == space.nxt &&
            (full || space.Una() >= m_roundEnd || (!m_full && out > m_mostOut)))
        {
            m_roundEnd = space.nxt;
            m_full = full;
            m_mostOut = out;
        }
    }

    void OnBlocked(const SendSpace& space) override
    {
        OnSent(space, {space.nxt, space.nxt}, true);
    }

    bool WasLimit(const SendSpace& /* space */, Seq /* seq */) const override
    {
        return m_full;
    }

    bool MayRunAhead(const Window& window) const override
    {
        // Up to twice the flight, which is what the next round trip can use.
        return window.cwnd < window.ssthresh && window.cwnd < 2 * uint64_t{m_mostOut};
    }

    bool TrustsSmallFlights() const override
    {
        return true;
    }

    uint32_t Credit(const SendSpace& space,
                    const AckEvent& ack,
                    const Losses& losses,
                    bool /* undoes */) const override
    {
        const bool grows = space.phase != Phase::CWR && (ack.Advances() || losses.reorders);
        return grows ? WithDuplicate(space, ack) : 0;
    }

  private:
    // How much of cwnd the last round trip used.
    Seq m_roundEnd{0};
    uint32_t m_mostOut{0};
    bool m_full{false};
};

class LinuxReduction : public ReductionRule
{
  public:
    uint32_t Basis(uint32_t /* flightSize */, const Window& window) const override
    {
        return window.cwnd;
    }

    void Round(Window& window) const override
    {
        window.ssthresh -= window.ssthresh < MAX_WINDOW ? window.ssthresh % window.smss : 0;
    }

    bool CutsToOneSegment() const override
    {
        return false;
    }

    bool SpreadsEveryCut() const override
    {
        return true;
    }

    int64_t RecoverFs(const SentLog&, const AckEvent&, uint32_t priorCwnd) const override
    {
        return priorCwnd;
    }

    uint32_t Delivered(const SendSpace& space, const AckEvent& ack, bool first) const override
    {
        const uint32_t delivered = WithDuplicate(space, ack);
        return first && delivered == 0 ? space.Smss() : delivered; // A timer counts as one segment.
    }
};

class LinuxIdle : public IdleRule
{
  public:
    bool CountsWithDataOut() const override
    {
        return false;
    }

    /// RFC 2861: halve for each RTO.
    void Shrink(Window& window, uint32_t restartWindow, int64_t timeouts) override
    {
        const uint32_t segments = window.cwnd / window.smss >> std::min<int64_t>(timeouts, 31);
        Lower(window, std::max(restartWindow, segments * window.smss));
    }

    /// RFC 2861 again: after an RTO, go half of the way to the most that was used. But Linux starts
    /// that RTO anew at each ACK of new data, so a window that is merely underused stays.
    bool Decay(SendSpace& space, bool used, const Time& provenAt, uint32_t least) override
    {
        m_mostOut = used ? 0 : std::max(m_mostOut, space.log.FlightSize() + space.log.Padding());
        const bool due = !used && space.now - Max(provenAt, m_checkedAt) >= space.rto->Get();
        m_checkedAt = used || due ? space.now : m_checkedAt;
        if (!due || space.phase != Phase::OPEN)
        {
            return false;
        }
        Window& window = space.window;
        const uint32_t needed = std::max(std::exchange(m_mostOut, 0), least);
        const bool shrinks = needed < window.cwnd;
        if (shrinks)
        {
            Lower(window, (window.cwnd + needed) / 2 / window.smss * window.smss);
        }
        return shrinks;
    }

  private:
    /// ssthresh remembers three quarters of the old window.
    void Lower(Window& window, uint32_t cwnd)
    {
        const uint32_t segments = window.cwnd / window.smss;
        window.ssthresh = std::max(window.ssthresh, (segments / 2 + segments / 4) * window.smss);
        window.cwnd = cwnd;
        m_mostOut = 0;
    }

    Time m_checkedAt;
    uint32_t m_mostOut{0}; //!< Since cwnd was last used or lowered.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_WINDOW_H

// SPDX-License-Identifier: GPL-2.0-only

// Linux's rules for the window: GrowthRule, ReductionRule and IdleRule. Linux thinks in whole
// segments, and counts as delivered whatever reached the peer, SACKed data and duplicates included.

#ifndef TCP_RFC5681_LINUX_WINDOW_H
#define TCP_RFC5681_LINUX_WINDOW_H

#include "../rules.h"

namespace ns3::rfc5681
{

/// \return what Linux takes an ACK to have delivered
inline uint32_t
WithDuplicate(const AckEvent& ack, uint32_t smss)
{
    return ack.delivered + (ack.dsack ? std::min(ack.dsack->Size(), smss) : 0);
}

class LinuxGrowth : public GrowthRule
{
  public:
    void OnSent(const SendSpace& space, Range bytes, bool full) override
    {
        const uint32_t out = space.Outstanding();
        if (bytes.end == space.nxt &&
            (full || space.Una() >= m_roundEnd || (!m_full && out > m_mostOut)))
        {
            m_roundEnd = space.nxt;
            m_full = full;
            m_mostOut = out;
        }
    }

    bool WasLimit(const SendSpace& space, const AckEvent& /* ack */) const override
    {
        // Slow start goes on to twice the flight, which is what the next round trip can use.
        const Window& window = space.window;
        return m_full || (window.cwnd < window.ssthresh && window.cwnd < 2 * uint64_t{m_mostOut});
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
        return grows ? WithDuplicate(ack, space.Smss()) : 0;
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

    uint32_t Delivered(const AckEvent& ack, uint32_t smss, bool first) const override
    {
        const uint32_t delivered = WithDuplicate(ack, smss);
        return first && delivered == 0 ? smss : delivered; // A timer counts as one segment.
    }
};

class LinuxIdle : public IdleRule
{
  public:
    bool CountsWithDataOut() const override
    {
        return false;
    }

    /// RFC 2861: halve for each RTO, and remember most of the old window in ssthresh.
    void Shrink(Window& window, uint32_t restartWindow, int64_t timeouts) const override
    {
        const uint32_t segments = window.cwnd / window.smss;
        window.ssthresh = std::max(window.ssthresh, (segments / 2 + segments / 4) * window.smss);
        window.cwnd =
            std::max(restartWindow, (segments >> std::min<int64_t>(timeouts, 31)) * window.smss);
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_WINDOW_H

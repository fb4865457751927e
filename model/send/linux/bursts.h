// SPDX-License-Identifier: GPL-2.0-only

// Linux hands its device about a millisecond of data at a time, and two segments at least, whether
// or not the device can split such a burst itself. If cwnd has room for less, and the next ACK is
// about to make more, the sender waits for it. Pacing counts in those bursts. It leaves the first
// ten segments alone, and makes up for a late start by up to half of a gap. A burst ends with PSH.

#ifndef TCP_RFC5681_LINUX_BURSTS_H
#define TCP_RFC5681_LINUX_BURSTS_H

#include "../pacer.h"

namespace ns3::rfc5681
{

class LinuxPacer : public Pacer
{
  public:
    using Pacer::Pacer;

    void Release() override
    {
    }

    bool Defers(uint32_t inUse) const override
    {
        const SendSpace& space = m_space;
        const int64_t now = space.now.GetTimeStep();
        const auto millisecond = static_cast<int64_t>(m_second / 1000);
        const SentLog::Record* head = space.log.Head();
        if (now - m_until.GetTimeStep() > millisecond || InBurst() || IsRecovering(space.phase) ||
            head == nullptr || !space.rto->Smoothed() ||
            space.queue.End() - space.Max() <= space.Smss())
        {
            return false;
        }
        const uint32_t room = Room(inUse);
        const int64_t rtt = space.rto->Smoothed()->GetTimeStep();
        const int64_t untilAck = head->sentAt.GetTimeStep() + rtt - now;
        const bool last = space.closing && space.queue.End() - space.Max() < room;
        return !last && room >= space.Smss() && untilAck <= std::min(rtt / 2, millisecond) &&
               room < std::min(space.cwnd, space.rwnd) / 3 && room < Size(Rate());
    }

    bool EndsBurst(uint32_t inUse) const override
    {
        return m_joined && (!InBurst() || Room(inUse) < m_space.Smss());
    }

    double OnSent(Range segment) override
    {
        const uint32_t bytes = segment.Size();
        const bool begins = !InBurst();
        m_joined = !begins;
        const bool paces = Paces();
        const double rate = begins || paces ? Rate() : 0;
        if (begins)
        {
            m_late = Max(m_space.now - m_until, Time());
            m_until += m_late;
        }
        CountInBurst(bytes, begins ? std::min(Size(rate), m_space.cwnd / 2) : 0);
        if (segment.end < m_space.Max() && m_space.log.FirstLost(1).begin != segment.end)
        {
            HoldUntil(m_until); // A burst is one run of bytes, so it ends with this repair.
        }
        if (paces && ++m_segments >= 10)
        {
            const Time gap = Gap(bytes, rate);
            const Time spared = Min(TimeStep(gap.GetTimeStep() / 2), m_late);
            m_late -= spared;
            m_until += gap - spared;
        }
        return paces ? rate : 0;
    }

  private:
    /// \return what cwnd and rwnd leave for new data
    uint32_t Room(uint32_t inUse) const
    {
        return std::min(m_space.cwnd - std::min(inUse, m_space.cwnd),
                        m_space.rwnd - std::min(m_space.log.FlightSize(), m_space.rwnd));
    }

    /// \return the bytes of a full burst
    uint32_t Size(double rate) const
    {
        // A near peer gets more: 64 KB, halved for each 512 microseconds of the least RTT.
        constexpr uint32_t LARGEST = 65215;
        const double halvings = m_space.rto->Least().GetDouble() / m_second * 1e6 / 512;
        const double near = halvings < 16 ? LARGEST >> static_cast<uint32_t>(halvings) : 0;
        const auto bytes = static_cast<uint32_t>(std::min<double>(rate / 8 / 1024 + near, LARGEST));
        const uint32_t least = m_space.window.burst > 0 ? m_space.window.burst : 2 * m_space.Smss();
        return std::max(bytes - bytes % m_space.Smss(), least);
    }

    Time m_late; //!< How long after its time the present burst began.
    uint64_t m_segments{0};
    bool m_joined{false}; //!< Whether the last segment was not the first of its burst.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_BURSTS_H

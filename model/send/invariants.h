// SPDX-License-Identifier: GPL-2.0-only

// What must hold after every event. The auditor bounds a sender from above, and cannot see one that
// is too timid. So these checks also bound it from below: the window grows, data that has room
// leaves, and the oldest segment is not left waiting. They keep their own counts.

#ifndef TCP_RFC5681_INVARIANTS_H
#define TCP_RFC5681_INVARIANTS_H

#include "transmitter.h"

#include <cstdlib>

namespace ns3::rfc5681
{

/// Whether connections check these. That is slow, and so for tests.
inline bool g_checkInvariants = std::getenv("TCP_RFC5681_CHECK_INVARIANTS") != nullptr;

class Invariants
{
  public:
    /// \param isReno whether the algorithm is RFC 5681's, whose growth can be checked
    Invariants(const SendSpace& space, bool isReno)
        : m_space(space),
          m_isReno(isReno)
    {
    }

    /// \param before the window when the ACK arrived
    /// \param calm whether the ACK ended or began no reduction
    void CheckGrowth(const AckEvent& ack, const Window& before, bool calm);

    /// The retransmission timer may start afresh, although the oldest segment was not resent.
    void Excuse()
    {
        m_waitingSince = m_space.now;
    }

    /// Call once the sender has sent all that it will.
    /// \param timer when the sender next acts by itself
    void Check(const SendPolicy& policy, const Transmitter& transmitter, const Deadline& timer);

  private:
    void CheckSending(const SendPolicy& policy) const;
    void CheckTimer(const Deadline& timer);

    const SendSpace& m_space;
    bool m_isReno;
    int64_t m_acksLeft{0}; //!< Until avoidance must have grown, in bytes of at most SMSS for each.
    uint32_t m_cwnd{0};
    Time m_changedAt;
    Seq m_una{0};
    Time m_waitingSince;
    Time m_longestRto; //!< Since SND.UNA moved.
    std::size_t m_sinceWalk{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_INVARIANTS_H

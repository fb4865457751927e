// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_H
#define TCP_RFC5681_H

#include "ns3/tcp-rfc5681-algorithm.h"

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * The attributes of TcpRfc5681: the choices that RFC 5681 and its neighbours leave open.
 */
struct TcpRfc5681Rules
{
    /// The values of the attributes that choose between rules.
    enum Rule
    {
        BY_STANDARD,
        RFC5681,
        RFC2581,
        RFC2414,
        RFC6928,
        BYTE_COUNTING,
        PER_ACK,
        EQUATION_3,
        UNLIMITED,
    };

    /// \return InitialWindow, with ByStandard resolved
    Rule InitialWindowRule() const
    {
        return initialWindow == BY_STANDARD ? standard : initialWindow;
    }

    /// \return SlowStart, with ByStandard resolved
    Rule SlowStartRule() const
    {
        const bool perAck = standard == RFC2581 && slowStartLimit == 1;
        return slowStart != BY_STANDARD ? slowStart : perAck ? PER_ACK : BYTE_COUNTING;
    }

    /// \return Avoidance, with ByStandard resolved
    Rule AvoidanceRule() const
    {
        const bool equation = standard == RFC2581;
        return avoidance != BY_STANDARD ? avoidance : equation ? EQUATION_3 : BYTE_COUNTING;
    }

    /**
     * \param smss the size of a full segment
     * \return the most that IW may be, in bytes
     */
    uint32_t InitialWindowBound(uint32_t smss) const;

    Rule standard{RFC5681};          //!< Attribute Standard.
    Rule initialWindow{BY_STANDARD}; //!< Attribute InitialWindow.
    Rule slowStart{BY_STANDARD};     //!< Attribute SlowStart.
    Rule avoidance{BY_STANDARD};     //!< Attribute Avoidance.
    uint32_t slowStartLimit{1};      //!< Attribute SlowStartLimit.
    bool growOnlyWhenLimited{false}; //!< Attribute GrowOnlyWhenLimited.
};

/**
 * \ingroup tcp-rfc5681
 * Reno: the window arithmetic of RFC 5681 and RFC 2581.
 *
 * A node whose SocketType is this class gets this module's socket with it, where every clause
 * holds. A subclass may override OnAck() and OnCongestion(). It gets the attributes of this class
 * that the helper was given.
 */
class TcpRfc5681 : public TcpRfc5681Algorithm, public TcpRfc5681Rules
{
  public:
    /// \return the type's attributes
    static TypeId GetTypeId();

    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnEvent(Window& window, const Event& event) override;

  private:
    /// \return the part of the ACK's credit that is left for congestion avoidance
    uint32_t SlowStart(Window& window, const Ack& ack) const;
    /// Adds about one SMSS in each round trip.
    void CongestionAvoidance(Window& window, uint32_t acked, const Ack& ack);
    /// \return as much of `wanted` as this round trip's one SMSS still allows
    uint32_t LimitToRound(uint32_t wanted, uint32_t smss, const Ack& ack);

    uint32_t m_bytesCounted{0}; //!< Acknowledged since the last increase in avoidance.
    Time m_roundBegan;          //!< When this round trip first added to cwnd.
    uint32_t m_roundGrowth{0};  //!< What it has added.
    bool m_afterTimeout{false}; //!< Whether this slow start follows a timeout.
};

} // namespace ns3

#endif // TCP_RFC5681_H

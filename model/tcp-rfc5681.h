// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_H
#define TCP_RFC5681_H

#include "ns3/tcp-congestion-ops.h"

/**
 * \defgroup tcp-rfc5681 TCP congestion control as RFC 5681 and RFC 2581 specify it
 */

namespace ns3
{

namespace rfc5681
{
class Window;
struct Settings;
} // namespace rfc5681

/**
 * \ingroup tcp-rfc5681
 * The window arithmetic of RFC 5681 and RFC 2581.
 *
 * TcpRfc5681Helper puts it on this module's socket, where every clause holds. As the SocketType of
 * a stock socket it does what TcpCongestionOps allows, and says once which clauses are left.
 */
class TcpRfc5681 : public TcpCongestionOps
{
  public:
    /// \return the type's attributes
    static TypeId GetTypeId();

    std::string GetName() const override;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override;
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    void CongestionStateSet(Ptr<TcpSocketState> tcb,
                            TcpSocketState::TcpCongState_t newState) override;
    Ptr<TcpCongestionOps> Fork() override;

  private:
    friend class rfc5681::Window;
    friend struct rfc5681::Settings;

    /// The values of the attributes that choose between rules. Users name them as strings.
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
    };

    /// No window can be larger (RFC 7323), so cwnd stops here and never wraps.
    static constexpr uint32_t MAX_WINDOW = 1U << 30U;

    Rule InitialWindowRule() const; //!< \return InitialWindow, with the standard applied
    Rule SlowStartRule() const;     //!< \return SlowStart, with the standard applied
    Rule AvoidanceRule() const;     //!< \return Avoidance, with the standard applied

    /// \return the most that IW may be under a rule, in bytes
    static uint32_t InitialWindow(Rule rule, uint32_t smss);
    /// \return the same, under the rule in force
    uint32_t InitialWindow(uint32_t smss) const;
    /// \return RW, in bytes
    uint32_t RestartWindow(uint32_t initialWindow, uint32_t cwnd) const;
    /// \return what an ACK of `acked` bytes adds in slow start
    uint32_t SlowStart(const TcpSocketState& tcb, uint32_t acked) const;
    /// \return what an ACK of `acked` bytes adds in congestion avoidance
    uint32_t CongestionAvoidance(const TcpSocketState& tcb, uint32_t acked);
    /// \return as much of `wanted` as this round trip's one SMSS still allows
    uint32_t LimitToRound(const TcpSocketState& tcb, uint32_t wanted);
    /// Forgets the progress towards the next increase, when the window is set anew.
    void ResetAvoidance();
    /// Does what is possible of the handshake's clauses on a stock socket.
    void StartOnStockSocket(TcpSocketState& tcb) const;

    Rule m_standard{RFC5681};          //!< Attribute Standard.
    Rule m_initialWindow{BY_STANDARD}; //!< Attribute InitialWindow.
    Rule m_slowStart{BY_STANDARD};     //!< Attribute SlowStart.
    Rule m_avoidance{BY_STANDARD};     //!< Attribute Avoidance.
    uint32_t m_slowStartLimit{1};      //!< Attribute SlowStartLimit.
    bool m_growOnlyWhenLimited{false}; //!< Attribute GrowOnlyWhenLimited.

    uint32_t m_bytesCounted{0}; //!< Acknowledged since the last increase in avoidance.
    int64_t m_roundLeft{-1};    //!< Bytes of this round trip yet to be acknowledged.
    uint32_t m_roundGrowth{0};  //!< What this round trip has added.
    bool m_afterTimeout{false}; //!< Whether this slow start follows a timeout.

    bool m_onOwnSocket{false}; //!< Whether this module's socket is the caller.
    uint32_t m_exactAcked{0};  //!< From that socket: bytes that the present ACK covers.

    bool m_started{false};       //!< On a stock socket: whether the handshake is over.
    bool m_endedRecovery{false}; //!< On a stock socket: whether the present ACK ended recovery.
    SequenceNumber32 m_timedOut; //!< On a stock socket: SND.UNA at the last loss.
};

} // namespace ns3

#endif // TCP_RFC5681_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_H
#define TCP_RFC5681_H

#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-rfc5681-ops-extras.h"

/**
 * \defgroup tcp-rfc5681 TCP congestion control as RFC 5681 and RFC 2581 specify it
 */

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * The window arithmetic of RFC 5681 and RFC 2581.
 *
 * TcpRfc5681Helper puts it on this module's socket, where every clause holds. As the SocketType of
 * a stock socket it does what TcpCongestionOps allows, and says once which clauses are left.
 *
 * A subclass may override SlowStart(), CongestionAvoidance() and GetSsThresh(). It gets the
 * attributes of this class that the helper was given.
 */
class TcpRfc5681 : public TcpCongestionOps, public TcpRfc5681OpsExtras
{
  public:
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

    /// The attributes, as they were set.
    struct Rules
    {
        Rule standard;            //!< Attribute Standard.
        Rule initialWindow;       //!< Attribute InitialWindow.
        Rule slowStart;           //!< Attribute SlowStart.
        Rule avoidance;           //!< Attribute Avoidance.
        uint32_t slowStartLimit;  //!< Attribute SlowStartLimit.
        bool growOnlyWhenLimited; //!< Attribute GrowOnlyWhenLimited.
    };

    /// \return the type's attributes
    static TypeId GetTypeId();

    /// \return the attributes of this class
    Rules GetRules() const
    {
        return {m_standard,
                m_initialWindow,
                m_slowStart,
                m_avoidance,
                m_slowStartLimit,
                m_growOnlyWhenLimited};
    }

    std::string GetName() const override;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override;
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    void CongestionStateSet(Ptr<TcpSocketState> tcb,
                            TcpSocketState::TcpCongState_t newState) override;
    Ptr<TcpCongestionOps> Fork() override;
    void OnWindowSet() override;

  protected:
    /**
     * One step of slow start.
     * \param tcb the socket's state
     * \param acked the bytes that the ACK covers
     * \return the bytes to add to cwnd
     */
    virtual uint32_t SlowStart(const TcpSocketState& tcb, uint32_t acked);

    /**
     * One step of congestion avoidance.
     * \param tcb the socket's state
     * \param acked the bytes that the ACK covers
     * \return the bytes to add to cwnd
     */
    virtual uint32_t CongestionAvoidance(const TcpSocketState& tcb, uint32_t acked);

  private:
    /// \return as much of `wanted` as this round trip's one SMSS still allows
    uint32_t LimitToRound(const TcpSocketState& tcb, uint32_t wanted);
    /// Forgets the progress towards the next increase.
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

    bool m_started{false};       //!< On a stock socket: whether the handshake is over.
    bool m_endedRecovery{false}; //!< On a stock socket: whether the present ACK ended recovery.
    SequenceNumber32 m_timedOut; //!< On a stock socket: SND.UNA at the last loss.
};

} // namespace ns3

#endif // TCP_RFC5681_H

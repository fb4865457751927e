// SPDX-License-Identifier: GPL-2.0-only

// Runs a TcpRfc5681Algorithm on ns-3's own socket. That socket tells of one ACK in up to three
// calls, and says beforehand neither whether cwnd may grow nor whether a rate sample follows. So
// the wrapper collects the sample, and hands it over at the last call, or else at the next ACK.

#ifndef TCP_RFC5681_WRAPPER_H
#define TCP_RFC5681_WRAPPER_H

#include "ns3/tcp-rfc5681-algorithm.h"

#include <optional>

namespace ns3::rfc5681
{

class StockWrapper
{
  public:
    using Algorithm = TcpRfc5681Algorithm;

    explicit StockWrapper(Algorithm& algorithm)
        : m_algorithm(algorithm)
    {
    }

    bool Wraps(const Algorithm& algorithm) const
    {
        return &algorithm == &m_algorithm;
    }

    void PktsAcked(TcpSocketState& tcb, const Time& rtt);
    void IncreaseWindow(TcpSocketState& tcb, uint32_t segments);
    uint32_t GetSsThresh(TcpSocketState& tcb, uint32_t pipe);
    void CongestionStateSet(TcpSocketState& tcb, TcpSocketState::TcpCongState_t state);
    void CwndEvent(TcpSocketState& tcb, TcpSocketState::TcpCAEvent_t event);
    void CongControl(TcpSocketState& tcb, const TcpRateOps::TcpRateSample& sample);

  private:
    struct Pacing
    {
        void Apply(TcpSocketState& tcb) const;

        bool on;
        uint16_t ssRatio;
        uint16_t caRatio;
        DataRate most;
    };

    void Open(TcpSocketState& tcb);
    void HandOver(TcpSocketState& tcb);
    void Tell(TcpSocketState& tcb, Algorithm::Event::Kind kind);
    Algorithm::Window Load(const TcpSocketState& tcb) const;
    void Store(const Algorithm::Window& window, TcpSocketState& tcb);

    Algorithm& m_algorithm;
    Algorithm::Ack m_ack;
    DataRate m_pacingRate{0};
    std::optional<Pacing>
        m_users; //!< The attributes, while the algorithm's rate stands in for them.
    Ptr<TcpCongestionOps> m_echo; //!< ns-3 keeps the echo of each mark in its class for DCTCP.
    SequenceNumber32 m_una;
    std::optional<SequenceNumber32> m_lastLoss; //!< SND.UNA at that time.
    bool m_open{false};
    bool m_pending{false}; //!< Whether the algorithm has yet to see m_ack.
    bool m_recoveryBegins{false};
    bool m_endedRecovery{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_WRAPPER_H

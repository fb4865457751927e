// SPDX-License-Identifier: GPL-2.0-only

// Runs any other TcpCongestionOps on this module's socket. The adapter is an algorithm like the
// rest, so it gets the same credit for the same ACKs. It turns each call into those that a stock
// socket would make, and it holds every concession to a particular class of ns-3's.

#ifndef TCP_RFC5681_OPS_ADAPTER_H
#define TCP_RFC5681_OPS_ADAPTER_H

#include "../../connection/host.h"

#include "ns3/tcp-cubic.h"
#include "ns3/tcp-rate-ops.h"
#include "ns3/tcp-rfc5681-algorithm.h"

namespace ns3::rfc5681
{

class OpsAdapter : public TcpRfc5681Algorithm
{
  public:
    /// \param tcb the socket keeps its sequence numbers, its RTT and its data in flight in step
    /// \param rateOps from ns-3.45 BBR marks its samples there
    /// \param setsRate whether the algorithm has already set a pacing rate, in Init()
    OpsAdapter(Ptr<TcpCongestionOps> ops,
               Ptr<TcpSocketState> tcb,
               Ptr<TcpRateOps> rateOps,
               bool setsRate);

    Needs GetNeeds() const override;
    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnEvent(Window& window, const Event& event) override;
    void OnReceiverEvent(ReceiverEvent event);

  private:
    void Load(const Window& window);
    void Store(Window& window);
    void TellOfAck(const Ack& ack);
    void Grow(const Ack& ack);
    void TellOfRate(Window& window, const Ack& ack);
    void TellOfPhase(Phase phase);

    Ptr<TcpCongestionOps> m_ops;
    Ptr<TcpSocketState> m_tcb;
    TcpRateOps::TcpRateConnection& m_totals;
    const bool m_controls; //!< Whether it has CongControl().
    const bool m_isDctcp;
    const bool m_isLedbat;
    TcpCubic* const m_cubic;
    const bool m_growsUnused;  //!< Whether it would grow a window that is not in use.
    const bool m_wantsSamples; //!< Whether it goes by delay, and gets each RTT unsmoothed.
    bool m_setsRate;
    bool m_acked{false};
    DataRate m_loadedRate;
    Time m_lastAckAt;
    Time m_leastSmoothed{Time::Max()};
    uint32_t m_spareDelivered{0}; //!< Bytes short of a whole segment, as is the next.
    uint32_t m_spareCredit{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_OPS_ADAPTER_H

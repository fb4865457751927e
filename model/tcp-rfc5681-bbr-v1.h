// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_BBR_V1_H
#define TCP_RFC5681_BBR_V1_H

#include "ns3/tcp-rfc5681-bbr-base.h"

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * The first BBR, as Linux runs it: with an allowance for ACKs that come in bursts, and with the
 * detection of policers. A node with this SocketType gets this module's socket.
 */
class TcpBbrV1 : public TcpBbrBase
{
  public:
    /// \return the type's trace sources
    static TypeId GetTypeId();

    TcpBbrV1();
    ~TcpBbrV1() override;

    Needs GetNeeds() const override;
    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnLoss(Window& window, const Loss& loss) override;
    void OnEvent(Window& window, const Event& event) override;

  private:
    struct Own;

    /// Takes an ACK's sample of the rate.
    void Measure(Window& window, const Ack& ack);
    /// Tells the detector of policers of a sample, and takes the bandwidth from it or the filter.
    void WatchForPolicer(Window& window, bool loss, bool applicationLimited);
    /// Leaves Startup, Drain or a step of ProbeBW when it is time.
    void Advance(Window& window, const Ack& ack);
    /// Keeps the least RTT, and runs ProbeRTT.
    void WatchRtt(Window& window, const Ack& ack);
    /// Goes back to Startup or ProbeBW.
    void LeaveProbeRtt(Window& window) override;
    /// Enters a step of ProbeBW's cycle.
    void BeginStep(uint32_t step);
    /// Enters ProbeBW at a random step.
    void BeginCycle();
    /// \return the bytes in flight that this many would take, as the host sends and receives them
    uint32_t Budget(const Window& window, double bytes, double extra = 0) const;
    /// Sets the pacing rate, and the bursts that go with it.
    void SetPacing(Window& window, double gain, const Time& smoothedRtt) override;
    /// Moves cwnd towards its target.
    void SetCwnd(Window& window, const Ack& ack);

    std::unique_ptr<Own> m_own;  //!< What else belongs to one connection.
    TracedValue<bool> m_policed; //!< Trace source Policed.
};

} // namespace ns3

#endif // TCP_RFC5681_BBR_V1_H

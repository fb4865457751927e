// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_BBR_V3_H
#define TCP_RFC5681_BBR_V3_H

#include "ns3/tcp-rfc5681-bbr-base.h"

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * BBR version 3, as draft-ietf-ccwg-bbr-06 writes it. A node with this SocketType gets this
 * module's socket.
 */
class TcpBbrV3 : public TcpBbrBase
{
  public:
    /// \return the type's attributes and trace sources
    static TypeId GetTypeId();

    TcpBbrV3();
    ~TcpBbrV3() override;

    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnLoss(Window& window, const Loss& loss) override;
    void OnEvent(Window& window, const Event& event) override;

  private:
    struct Own;

    /// Section 5.5.9.
    void AllowForBursts(const Window& window, const Ack& ack);
    /// Section 5.3.1: ends Startup at a plateau or at heavy loss. Section 5.3.2: ends Drain.
    void CheckStart(Window& window, const Ack& ack, bool lossRoundEnds);
    /// Section 5.3.3.9. \return whether it has changed the state
    bool AdaptLongTermModel(const Window& window, const Ack& ack);
    /// Section 5.3.3.9: the cycle of ProbeBW.
    void AdvanceCycle(const Window& window, const Ack& ack);
    /// Enters ProbeBW_DOWN, and draws the time of the next probe.
    void StartDown();
    /// Enters ProbeBW_REFILL.
    void StartRefill();
    /// Section 5.3.4: keeps the least RTT, and runs ProbeRTT.
    void WatchRtt(Window& window, const Ack& ack);
    /// Goes back to Startup or ProbeBW.
    void LeaveProbeRtt(Window& window) override;
    /// Counts a loss or a mark in this round trip.
    void NoteCongestion(bool newRun);
    /// Section 5.5.10.2: a probe has put too much in flight.
    void EndProbe(const Window& window, double inFlight, bool applicationLimited);
    /// \return a multiple of the bandwidth-delay product
    double Product(double gain, double bandwidth) const;
    /// \return section 5.6.4.2's budget for this many bytes
    double Budget(const Window& window, double bytes) const;
    /// \return BBRTargetInflight()
    double Target(const Window& window) const;
    /// \return cwnd in ProbeRTT
    double ProbeRttCwnd(const Window& window) const;
    /// Sections 5.6.2 and 5.6.3.
    void SetPacing(Window& window, double gain, const Time& smoothedRtt) override;
    /// Section 5.6.4.
    void SetCwnd(Window& window, const Ack& ack);
    /// Ends each call.
    void Show(Window& window);

    double m_drainGain{0.5};                     //!< Attribute DrainGain.
    double m_downGain{0.9};                      //!< Attribute DownGain.
    bool m_kernelRules{false};                   //!< Attribute KernelRules.
    std::unique_ptr<Own> m_own;                  //!< What else belongs to one connection.
    TracedValue<double> m_maxBandwidth{0};       //!< Trace source MaxBandwidth.
    TracedValue<double> m_bandwidthShortTerm{0}; //!< Trace source BandwidthShortTerm.
    TracedValue<double> m_inflightShortTerm{0};  //!< Trace source InflightShortTerm.
    TracedValue<double> m_inflightLongTerm{0};   //!< Trace source InflightLongTerm.
};

} // namespace ns3

#endif // TCP_RFC5681_BBR_V3_H

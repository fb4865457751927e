// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_OPS_CONTROLLER_H
#define TCP_RFC5681_OPS_CONTROLLER_H

#include "../../base/settings.h"
#include "controller.h"
#include "rules.h"

namespace ns3::rfc5681
{

/// Hears what the controller does that TcpSocketState does not show.
class WindowObserver
{
  public:
    virtual ~WindowObserver() = default;
    virtual void OnDecision(const Cause& cause) = 0;
    virtual void OnFlightSize(uint32_t bytes) = 0;
};

/// What a controller is made from.
struct ControlParts
{
    const Settings& settings;
    Ptr<TcpSocketState> tcb;
    Ptr<TcpCongestionOps> algorithm;
    Ptr<const TcpRfc5681> policy; //!< Has the rules for the initial and the restart window.
    Time initialRtt;              //!< What pacing assumes before any sample.
    WindowObserver& observer;
};

/// \return IW for these settings, in bytes
uint32_t InitialWindowFor(const Settings& settings, const Rules& rules, uint32_t smss);

/// The controller for a TcpCongestionOps, as far as it is the same for every kind of algorithm. It
/// keeps TcpSocketState as the stock socket would, and reports every change with its cause.
class OpsController : public Controller
{
  public:
    explicit OpsController(const ControlParts& parts);

    uint32_t AlgorithmCwnd() const final;
    uint32_t SsThresh() const final;
    uint32_t InitialWindow() const final;
    void Open(const SentLog& log, uint32_t smss, const std::optional<Time>& rtt) override;
    void OnPosition(Seq nxt) final;
    void OnRtt(const Time& smoothed, const Time& sample) override;
    void OnFlightStart(const Time& now) override;
    void SetPhase(Phase phase) final;
    void StartFromLossWindow(std::optional<uint32_t> flightSize, const Cause& cause) final;
    void Undo(Windows windows, const Cause& cause) final;
    void Limit(uint32_t most, const Cause& cause) final;
    void Restart(int64_t timeouts) final;
    void LowerSmss(uint32_t smss) final;
    void OnReceiverEvent(ReceiverEvent event) final;
    void Report(const Cause& cause) const final;

  protected:
    /// Updates the fields that describe an ACK, and calls PktsAcked().
    /// \param forGrowth what an algorithm with TcpRfc5681OpsExtras is told
    void TellOfAck(const AckEvent& ack, uint32_t forGrowth, bool cwndLimited);

    void LowerSsThresh(uint32_t flightSize);
    /// Lowers ssthresh for a loss, unless there is no `flightSize`, and notes where the loss lies.
    void OnLoss(std::optional<uint32_t> flightSize);
    void Signal(TcpSocketState::TcpCAEvent_t event);

    /// \return whether the ACK covers all that was outstanding when a fast recovery began
    bool CompletesRecovery(const AckEvent& ack) const
    {
        return ack.phase == Phase::RECOVERY && ack.Advances() && ack.acked.end >= m_recoveryPoint;
    }

    /// \return whether pacing applies to the segment that has just left
    bool Paces() const;

    /// \return whether the peer echoes each mark, as DCTCP needs
    bool HearsEachMark() const
    {
        return m_tcb->m_ecnMode == TcpSocketState::DctcpEcn;
    }

    /// \return whether the algorithm has changed cwnd or ssthresh since Publish()
    bool HasChanged() const
    {
        return m_tcb->m_cWnd != m_published.cwnd || m_tcb->m_ssThresh != m_published.ssthresh;
    }

    /// Makes the sender's cwnd follow the algorithm's and the excess, and reports that.
    void Publish(const Cause& cause);

    const Settings& m_settings;
    Ptr<TcpSocketState> m_tcb;
    Ptr<TcpCongestionOps> m_algorithm;
    Ptr<const TcpRfc5681> m_policy;
    TcpRfc5681OpsExtras* m_extras; //!< The algorithm again, if it is one.
    const SentLog* m_log{nullptr};
    Seq m_nxt{SentLog::FIRST_BYTE};
    int64_t m_excess{0}; //!< What a recovery adds to the algorithm's cwnd. It may be negative.
    Windows m_published{};
    Time m_smoothedRtt;

  private:
    void NoteWindowSet();

    WindowObserver& m_observer;
    Time m_sample;            //!< The RTT that the present ACK measured, or zero.
    bool m_hasRtt{false};     //!< Whether m_smoothedRtt comes from samples.
    uint32_t m_spareBytes{0}; //!< Delivered, but short of a whole segment.
    Time m_leastSmoothed{Time::Max()};
    Seq m_recoveryPoint{0};
    bool m_synWasLost{false};
    uint32_t m_burst{0}; //!< The size of the last initial or restart window.
    Seq m_burstBegin{SentLog::FIRST_BYTE};
    bool m_burstHadLoss{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_OPS_CONTROLLER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONTROLLER_H
#define TCP_RFC5681_CONTROLLER_H

#include "pacer.h"
#include "rate-sampler.h"
#include "rules.h"

namespace ns3::rfc5681
{

/// Hears what the controller does, for the trace sources.
class WindowObserver
{
  public:
    virtual ~WindowObserver() = default;

    /// SND.UNA, SND.NXT or the data in flight has changed.
    virtual void OnPosition(const SendSpace& space) = 0;
    /// An ACK is in the log, and the algorithm has yet to hear of it.
    virtual void OnAck(const SendSpace& space, const AckEvent& ack) = 0;
    virtual void OnRtt(const Time& smoothed, const Time& sample) = 0;
    virtual void OnPhase(Phase phase) = 0;
    /// The window has changed, or was left as it is for a reason worth telling.
    virtual void OnDecision(const SendSpace& space, const Cause& cause) = 0;
    virtual void OnPacingRate(const DataRate& rate) = 0;
};

/// Owns cwnd, ssthresh and the pacing rate. It tells the algorithm what happened, and reports every
/// change with its cause.
class Controller
{
  public:
    using Algorithm = TcpRfc5681Algorithm;
    using Congestion = Algorithm::Congestion;

    Controller(SendSpace& space, Algorithm& algorithm, WindowObserver& observer);

    /// \return whether the algorithm sets cwnd during a recovery too
    bool OwnsRecovery() const
    {
        return m_needs.ownsRecovery;
    }

    const ReductionRule& Reduction() const
    {
        return *m_reduction;
    }

    Pacer& Pacing() const
    {
        return *m_pacer;
    }

    /// \return IW, in bytes
    uint32_t InitialWindow() const;

    /// Sets the first window. \param synRepeats how often this end sent its SYN again
    void Open(uint32_t smss, uint32_t synRepeats);

    /// Call before data leaves while none is in flight.
    void OnFlightStart();

    /// Data has left, and is in the log.
    /// \param inUse how much of cwnd is now in use
    void OnSent(Range bytes, uint32_t inUse);

    /// \return whether new data waits for a larger burst, in which case cwnd counts as full
    bool Defers(uint32_t inUse);

    /// Nothing more may leave for now. \param sent whether new data has, since the last call
    void OnStop(uint32_t inUse, bool sent);

    /// The sender has nothing to send.
    void OnDrained();

    /// The application writes, and less than a segment was waiting.
    void OnWrite();

    /// \param delivered what the ACK that found them delivers
    void OnLosses(const LossMarks& marks, bool byTimer, uint32_t delivered);

    /// Gives the algorithm its sample, once the sender has done with an ACK.
    /// \param rtt what the ACK measured, or zero
    void OnAck(const AckEvent& ack, const Losses& losses, const Time& rtt);

    void SetPhase(Phase phase);

    /// [loss-reduction] Lets the algorithm lower ssthresh.
    void LowerSsThresh(Congestion::Kind kind, uint32_t flightSize);

    /// Sets the cwnd that the sender obeys during a recovery. The algorithm's own is ssthresh.
    void SetRecoveryWindow(int64_t cwnd, const Cause& cause);

    /// cwnd becomes ssthresh, at the end of a recovery.
    void Deflate();

    /// Enters the phase LOSS with the loss window.
    void SetLossWindow(const Cause& cause);

    /// Lowers cwnd to the new ssthresh at once, with nothing to resend.
    /// \return whether cwnd was too small to shrink, so that the sender must pause instead
    bool CutAtOnce(Congestion::Kind kind, const Cause& cause);

    /// Takes the last reduction back.
    void Undo(uint32_t cwnd, uint32_t ssthresh, const Cause& cause);

    /// Lowers cwnd to `most`, if it is larger.
    void Limit(uint32_t most, const Cause& cause);

    /// Falls back to the restart window, if no data has left for more than an RTO.
    void RestartIfIdle();

    void LowerSmss(uint32_t smss);

    /// Makes the sender's cwnd follow the algorithm's or the recovery's, and reports that.
    void Publish(const Cause& cause);

    /// Reports a decision that leaves the window as it is.
    void Report(const Cause& cause) const;

  private:
    void Tell(Algorithm::Event::Kind kind);
    /// \return whether cwnd counts as used by the data from `seq` on
    bool IsUsed(Seq seq) const;
    /// Publishes, if the algorithm has changed the window or given a reason.
    void PublishAnswer(const Cause& usual);

    SendSpace& m_space;
    Window& m_window; //!< That of the space.
    Algorithm& m_algorithm;
    const Algorithm::Needs m_needs;
    WindowObserver& m_observer;
    const std::unique_ptr<GrowthRule> m_growth;
    const std::unique_ptr<ReductionRule> m_reduction;
    const std::unique_ptr<IdleRule> m_idle;
    const std::unique_ptr<Pacer> m_pacer;
    std::unique_ptr<RateSampler> m_sampler; //!< Only for an algorithm that needs it.

    Algorithm::Ack m_sample;
    std::optional<uint32_t> m_recoveryWindow;
    uint32_t m_publishedCwnd{0};
    uint32_t m_publishedSsThresh{0};
    Serial m_lastLost{0};
    Time m_provenAt;      //!< When SND.UNA last moved, or cwnd was last set after a pause.
    bool m_undone{false}; //!< Whether the present ACK has taken a cut back.
    bool m_synWasLost{false};
    Range m_burst; //!< The bytes of the last initial or restart window.
    bool m_burstHadLoss{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONTROLLER_H

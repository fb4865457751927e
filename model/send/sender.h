// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SENDER_H
#define TCP_RFC5681_SENDER_H

#include "ack-reader.h"
#include "invariants.h"
#include "send-timer.h"

namespace ns3::rfc5681
{

/// The sending half of an open connection. It takes each ACK and each timeout through the send log,
/// the detectors, the recovery and the controller, and it alone changes the phase. It holds no
/// packets and schedules nothing. Its sequence numbers count from the SYN as zero.
class Sender
{
  public:
    /// \param queue the application's bytes; the caller drops those that are acknowledged
    Sender(const Settings& settings,
           const Options& options,
           const ByteQueue& queue,
           const EcnFeedback& ecn,
           TcpRfc5681Algorithm& algorithm,
           WindowObserver& observer,
           Ptr<RttEstimator> estimator);

    /// \param last the peer's segment that completed the handshake
    /// \param began when this end first sent its SYN
    /// \param repeats how often it sent it again
    void Open(const Segment& last,
              uint32_t smss,
              const Time& began,
              uint32_t repeats,
              const Time& now);

    /// The application will write no more, so a FIN follows the queue.
    void Close()
    {
        m_space.closing = true;
    }

    /// A keep-alive repeats the last byte that was sent.
    void OnKeepAlive()
    {
        m_space.probedByte = {m_space.NextSeq() - 1, m_space.NextSeq()};
    }

    bool AcksUnsentData(const Segment& segment) const;

    /// \param bare whether the segment is an ACK and nothing else
    void OnAck(const Segment& segment, bool bare, const Time& now);

    /// Call at TimerDeadline(). \return false once the peer has been silent for too long
    bool OnTimer(const Time& now);

    /// The path takes no more payload than `smss`.
    void LowerSmss(uint32_t smss, const Time& now);

    /// \copydoc Transmitter::Take
    std::optional<Transmission> Take(const Time& now, uint32_t optionBytes = 0);

    /// \return when the retransmission, persist, reordering or probe timer expires
    Deadline TimerDeadline() const;

    /// \copydoc Transmitter::HeldUntil
    Deadline HeldUntil(const Time& now) const
    {
        return m_transmitter.HeldUntil(now);
    }

    const SendSpace& Space() const
    {
        return m_space;
    }

    /// Call once Take() has returned nothing. Stops the run if an invariant is broken.
    void CheckInvariants();

    /// \copydoc Controller::OnWrite
    void OnWrite()
    {
        m_controller.OnWrite();
    }

  private:
    // The steps of OnAck(), in their order
    /// \return the RTT of the newest segment that the ACK reports, or zero
    Time SampleRtt(const AckEvent& ack);
    Verdict JudgeReduction(const AckEvent& ack);
    void EndPhase(const AckEvent& ack);
    Losses DetectLosses(const AckEvent& ack);
    /// \return whether the recovery has begun to spread a cut
    bool AnswerEcho(const AckEvent& ack, const Losses& losses);
    void Recover(const AckEvent& ack, const Losses& losses);
    void UpdateTimer(bool restart);

    /// \return what has been marked lost since the last call, which the algorithm now knows too
    LossMarks TakeMarks(bool byTimer, uint32_t delivered = 0);
    void SetPhase(Phase phase);
    /// Returns to OPEN from a recovery that has not come to its own end.
    void Abandon();
    void UndoReduction(const AckEvent& ack, const Cause& cause);
    void StartRecovery(const AckEvent& ack, const Losses& losses);
    void OnRetransmissionTimeout();
    /// Slow start from SND.UNA.
    void StartFromLossWindow(const Cause& cause);
    /// Sends everything outstanding again, without a sign of congestion.
    void ResendAll();
    void GoBack();
    void NoteReduction();

    const Settings& m_settings;
    const Options& m_options;
    WindowObserver& m_observer;
    SendSpace m_space;
    Controller m_controller;
    Scheme m_scheme;
    SendTimer m_timer;
    AckReader m_reader;
    Transmitter m_transmitter;
    std::unique_ptr<Invariants> m_invariants; //!< Only in tests.

    Seq m_phaseEnd{0};       //!< The ACK that ends CWR, RECOVERY or LOSS.
    Seq m_reducedEnd{0};     //!< End of the window of data that was last cut for any reason.
    Seq m_timerResentEnd{0}; //!< End of the segment that the timer last resent.
    bool m_spreading{false}; //!< Whether the recovery is spreading the cut of this CWR.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SENDER_H

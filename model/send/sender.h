// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SENDER_H
#define TCP_RFC5681_SENDER_H

#include "ack-reader.h"
#include "send-timer.h"
#include "transmitter.h"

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
           std::unique_ptr<Controller> controller,
           Ptr<RttEstimator> estimator);

    /// \param last the peer's segment that completed the handshake
    /// \param rtt the handshake's round trip, or nothing if it had to be repeated
    void Open(const Segment& last, uint32_t smss, const std::optional<Time>& rtt, const Time& now);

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
    void LowerSmss(uint32_t smss);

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

    void OnReceiverEvent(ReceiverEvent event)
    {
        m_controller->OnReceiverEvent(event);
    }

    /// Stops the run if the parts disagree.
    void CheckInvariants(const Time& now) const;

  private:
    // The steps of OnAck(), in their order
    void SampleRtt(const AckEvent& ack);
    Verdict JudgeReduction(const AckEvent& ack);
    void EndPhase(const AckEvent& ack);
    Losses DetectLosses(const AckEvent& ack);
    void Grow(const AckEvent& ack, const Losses& losses, const Verdict& verdict);
    void Reduce(const AckEvent& ack, const Losses& losses);
    /// \return whether the retransmission timer restarts
    bool Recover(const AckEvent& ack, const Losses& losses);
    void UpdateTimer(const Time& now, bool restart);

    void SetPhase(Phase phase);
    void UndoReduction(const AckEvent& ack, const Cause& cause);
    void StartRecovery(const AckEvent& ack, const Losses& losses);
    void OnRetransmissionTimeout(const Time& now);
    /// Slow start from SND.UNA. \param cuts whether ssthresh is lowered
    void StartFromLossWindow(bool cuts, const Cause& cause);
    /// Sends everything outstanding again, without a sign of congestion.
    void ResendAll();
    void GoBack();
    void NoteReduction();

    const Settings& m_settings;
    const Options& m_options;
    std::unique_ptr<Controller> m_controller;
    SendSpace m_space;
    Scheme m_scheme;
    Undo m_undo;
    SendTimer m_timer;
    AckReader m_reader;
    Transmitter m_transmitter;

    Seq m_phaseEnd{0};       //!< The ACK that ends CWR, RECOVERY or LOSS.
    Seq m_reducedEnd{0};     //!< End of the window of data that was last cut for any reason.
    Seq m_timerResentEnd{0}; //!< End of the segment that the timer last resent.
    Time m_openedAt;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SENDER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SENDER_H
#define TCP_RFC5681_SENDER_H

#include "../base/options.h"
#include "../sim/lazy-timer.h"
#include "recovery.h"
#include "rto.h"

namespace ns3::rfc5681
{

/// Something that the sender wants on the wire.
struct Transmission
{
    enum Kind
    {
        NEW,
        RESENT,
        PROBE,
        FIN,
    };

    Kind kind;
    Range bytes;
    bool cwr{false};
};

/// The sending half of an open connection: what each ACK and each timeout means, and what may
/// leave next. It holds no packets and schedules nothing.
class Sender
{
  public:
    /// \param queue the application's bytes; the caller drops those that are acknowledged
    Sender(const Settings& settings,
           const Options& options,
           const ByteQueue& queue,
           Ptr<TcpSocketState> tcb,
           Ptr<RttEstimator> estimator,
           const DecisionTrace& trace);

    /// \param last the peer's segment that completed the handshake
    /// \param rtt the handshake's round trip, or nothing if it had to be repeated
    void Open(const Segment& last, const std::optional<Time>& rtt, const Time& now);

    /// The application will write no more, so a FIN follows the queue.
    void Close()
    {
        m_space.closing = true;
    }

    bool AcksUnsentData(const Segment& segment) const;

    /// \param bare whether the segment is an ACK and nothing else
    void OnAck(const Segment& segment, bool bare, const Time& now);

    /// Call at TimerDeadline(). \return false once the peer has been silent for too long
    bool OnTimer(const Time& now);

    /// The path takes no more payload than `smss`.
    void LowerSmss(uint32_t smss);

    /// \return what leaves next, which then counts as sent
    std::optional<Transmission> Take(const Time& now);

    /// \return when the retransmission or persist timer expires
    const Deadline& TimerDeadline() const
    {
        return m_deadline;
    }

    /// \return when to call Take() again, if pacing or ECN holds data back
    Deadline HeldUntil(const Time& now) const;

    /// \return the sequence number for a segment with no data
    Seq NextSeq() const
    {
        return m_space.max + (m_fin == Fin::UNSENT ? 0 : 1);
    }

    bool FinAcked() const
    {
        return m_fin == Fin::ACKED;
    }

    const SendSpace& Space() const
    {
        return m_space;
    }

    Time Timeout() const
    {
        return m_rto.Get();
    }

  private:
    enum class Fin
    {
        UNSENT,
        SENT,
        DUE_AGAIN,
        ACKED,
    };

    // What arrives: tcp-rfc5681-sender-acks.cc
    void UpdateRwnd(const Segment& segment, bool advances);
    bool UpdateScoreboard(const Segment& segment);
    void SampleRtt(const Segment& segment, Range acked, const Time& now);
    void AddRttSample(const Time& rtt);
    /// \return whether the retransmission timer restarts
    bool OnNewAck(const Segment& segment, Seq ack, const Time& now);
    void OnEcnEcho(uint32_t flightSize, const Time& now);
    /// \return whether it started a recovery
    bool OnDuplicate(bool newSackInformation);
    void StartRecovery();
    void UpdateCongState();

    // What leaves, and the timer: tcp-rfc5681-sender.cc
    Range TakeOutsideRecovery(const Time& now);
    bool LimitedTransmitIsDue() const;
    Range TakeLimitedTransmit();
    Transmission CountAsSent(Range bytes, const Time& now);
    void OnRetransmissionTimeout(const Time& now);
    void GoBack();
    void NoteReduction();
    bool WindowIsShut() const;
    void UpdateTimer(const Time& now, bool restart);
    void PublishPosition();

    const Settings& m_settings;
    const Options& m_options;
    Ptr<TcpSocketState> m_tcb;
    SendSpace m_space;
    Rto m_rto;
    std::unique_ptr<Recovery> m_recovery;
    bool m_recovering{false};
    Fin m_fin{Fin::UNSENT};

    SequenceNumber32 m_windowSeq; //!< SND.WL1.
    uint32_t m_lastAckWindow{0};
    uint32_t m_dupAcks{0};
    uint32_t m_limitedDue{0};   //!< Segments that limited transmit has released.
    uint32_t m_limitedBytes{0}; //!< What it has sent since SND.UNA moved.
    Seq m_cwndLimitedUntil{0};  //!< ACKs up to here are of a window that was full.

    Deadline m_deadline;
    uint32_t m_silentTimeouts{0};
    Seq m_timerResentEnd{0}; //!< End of the segment that the timer last resent.
    Seq m_lossEnd{0};        //!< End of what was outstanding at that time.
    Time m_openedAt;
    Time m_lastDataSent;
    Time m_heldUntil;

    bool m_persisting{false};
    bool m_probeDue{false};
    uint32_t m_probes{0};
    Seq m_probedEnd{0};

    Seq m_reducedEnd{0};    //!< End of the window of data that was last cut for any reason.
    Seq m_ecnReducedEnd{0}; //!< The same, for a mark.
    bool m_cwrDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SENDER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECEIVER_H
#define TCP_RFC5681_RECEIVER_H

#include "../base/deadline.h"
#include "../base/options.h"
#include "../ecn/feedback.h"
#include "ack-policy.h"
#include "buffer-tuner.h"
#include "dialogue.h"
#include "receive-queue.h"

namespace ns3::rfc5681
{

/// The receiving half of a connection: the data, the offered window, and what the next ACK says
/// and when it is due. It sends and schedules nothing.
class Receiver
{
  public:
    /// \param syn the peer's SYN or SYN/ACK
    Receiver(const Settings& settings,
             const Options& options,
             EcnFeedback& ecn,
             const Segment& syn);

    /// \return RCV.NXT
    Seq Next() const
    {
        return m_queue.Next() + (Finished() ? 1 : 0);
    }

    /// \return whether the whole stream has arrived
    bool Finished() const
    {
        return m_fin == m_queue.Next();
    }

    /// \return whether a sequence number lies in the offered window
    bool InWindow(uint32_t seq) const;

    /// \return whether a segment is near enough to the window for its ACK field to be believed.
    /// That may be wider than RFC 9293's test, as ns-3's own TCP puts old numbers on its ACKs.
    bool IsPlausible(const Segment& segment) const;

    /// \return whether a segment starts at or below the last ACK that was sent
    bool ReachesLastAck(const Segment& segment) const
    {
        return Unwrap(segment.seq, Next()) <= m_lastAckSent;
    }

    /// \return whether a segment ends below that ACK
    bool IsBelowLastAck(const Segment& segment) const
    {
        return Unwrap(segment.seq, Next()) + segment.length < m_lastAckSent;
    }

    /// \return whether the data that waits for a delayed ACK had another ECN mark than this
    /// segment, so that it needs an ACK of its own first (RFC 8257 section 3.2)
    bool MustAckBefore(const Segment& segment) const;

    /// Takes the ECN signals of a plausible segment.
    void OnHeader(const Segment& segment);

    /// Takes a segment with data or FIN.
    /// \param rto a longer pause in the data has made the peer start slowly again
    /// \param rtt this end's SRTT
    /// \return the policy's verdict, already applied
    AckPolicy::Verdict OnData(const Segment& segment,
                              Ptr<Packet> payload,
                              const Time& now,
                              const Time& rto,
                              const std::optional<Time>& rtt);

    /// A segment with data has failed the checks on arrival.
    void OnRefused(const Segment& segment);

    /// This end is about to send so many bytes.
    void OnSending(uint32_t length, const Time& now)
    {
        if (m_dialogue && length > 0)
        {
            m_dialogue->OnAnswer(now, m_settings.ackDelay);
        }
    }

    /// The delayed ACK has waited in vain.
    void OnAckTimer()
    {
        if (m_dialogue && m_compressed == 0)
        {
            m_dialogue->End();
        }
    }

    /// \return whether the application has read data whose ACK was waiting only for that
    bool PushWasRead() const
    {
        return m_dialogue && m_dialogue->AcksAtRead() && m_policy.IsDelaying() && Stored() == 0;
    }

    uint32_t Readable() const
    {
        return m_queue.Readable();
    }

    /// \return the bytes that are held, in order or not
    uint32_t Stored() const
    {
        return m_queue.Stored();
    }

    Ptr<Packet> Read(uint32_t size)
    {
        return m_queue.Read(size);
    }

    /// \return whether the peer should hear of the room that reading has made
    bool WindowUpdateIsDue() const;

    /// Makes an ACK due now.
    void RequestAck()
    {
        m_ackDue = true;
    }

    bool AckIsDue() const
    {
        return m_ackDue;
    }

    /// \return whether data cannot stand in for the ACK that is due: it would be no duplicate, and
    /// may have no room for SACK blocks
    bool BareAckIsDue() const
    {
        return m_ackDue && (m_queue.HasGap() || (m_fin && !Finished()) || m_dsack);
    }

    /// \return when the delayed ACK is due
    const Deadline& AckDeadline() const
    {
        return m_ackDeadline;
    }

    /// \return the option space that the SACK blocks of the next data segment would take
    uint32_t SackBytesOnData() const;

    /// Fills in the ACK fields of a segment that is about to leave.
    /// \param spare what its payload leaves of SMSS
    void WriteAck(Segment& segment, uint32_t spare = 0);

    /// \return the window last offered, in bytes
    uint32_t Offered() const
    {
        return m_offered;
    }

    bool EchoesCongestion() const
    {
        return m_ecn.Echoes();
    }

  private:
    AckPolicy::Arrival Store(const Segment& segment, Ptr<Packet> payload);
    /// \return whether ECN's signals in this segment count (RFC 3168 section 6.1.5)
    bool HeedsEcn(const Segment& segment) const;
    void WriteSack(Segment& segment, std::size_t room);
    /// Notes for D-SACK what a segment repeats.
    void NoteDuplicate(const Segment& segment);
    /// The peer has resent needlessly, and so has a small window.
    void HurryAcks();
    /// Counts a segment above a gap.
    /// \return whether its ACK may wait, to share its SACK blocks with the next
    bool CountDuplicate(bool newBlock, bool quick);
    void Tune(const Segment& segment, const Time& now, const Time& rtt);
    uint32_t Buffer() const;
    /// \return what is left of the windows offered so far
    uint32_t Promised() const;
    /// \return the least gain worth offering (RFC 9293 section 3.8.6.2.2)
    uint32_t WorthOffering() const;
    uint32_t WindowToOffer() const;

    const Settings& m_settings;
    const Options& m_options;
    ReceiveQueue m_queue;
    AckPolicy m_policy;
    std::optional<BufferTuner> m_tuner;
    std::optional<Dialogue> m_dialogue;
    std::optional<Seq> m_fin;
    Seq m_first; //!< The number of the first byte.
    Seq m_edge;  //!< The furthest right edge ever offered.
    uint32_t m_offered{0};
    Seq m_lastAckSent;
    bool m_ackDue{false};
    bool m_duplicateDue{false};
    uint32_t m_duplicates{0}; //!< Segments above the present gap.
    uint32_t m_compressed{0}; //!< Those that wait for an ACK.
    Deadline m_ackDeadline;
    Deadline m_lastDataAt;
    EcnFeedback& m_ecn;
    bool m_markChanged{false};
    std::optional<Range> m_dsack; //!< For the next ACK.
    std::optional<Seq> m_leading; //!< A byte of the block that the next ACK should put first.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECEIVER_H

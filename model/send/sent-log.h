// SPDX-License-Identifier: GPL-2.0-only

// The send log has a record for every outstanding run of bytes: when it last left, whether it was
// resent, and whether it is in flight, lost or SACKed. The records lie in sequence order, and those
// in flight are also linked in the order in which they left. An ACK or a resend that ends inside a
// record splits it. Totals are kept as records change, so the work for a segment never depends on
// the size of the window.
//
// A record's weight is what it counts for against cwnd. That is its size, unless the log counts
// packets: then the last record of each packet weighs a full segment, and the others nothing.

#ifndef TCP_RFC5681_SENT_LOG_H
#define TCP_RFC5681_SENT_LOG_H

#include "ack-event.h"
#include "scoreboard.h"

#include <map>
#include <set>

namespace ns3::rfc5681
{

/// What a loss detector has marked since the last time that the sender asked.
struct LossMarks
{
    uint32_t bytes{0};
    Serial latest{0};   //!< The newest transmission among them.
    bool repair{false}; //!< Whether one was itself the repair of a loss.
    std::vector<std::pair<Serial, uint32_t>>
        segments; //!< Those that were in flight, and their weights.
};

class SentLog
{
  public:
    enum class State : uint8_t
    {
        IN_FLIGHT,
        LOST, //!< And not resent since.
        SACKED,
    };

    struct Record
    {
        Range bytes;
        Time sentAt; //!< Of the latest transmission, as is the serial.
        Serial serial;
        Time firstSentAt;
        Serial firstSerial;
        uint32_t weight;
        State state{State::IN_FLIGHT};
        bool resent{false};
        bool repair{false};     //!< Whether it is in flight again after it was marked lost.
        bool endsSegment{true}; //!< Whether it holds the last byte of a first transmission.
        bool counted{false};    //!< Whether an ACK has reported it.
        Record* earlier{nullptr};
        Record* later{nullptr};
    };

    /// The SYN takes number zero. The connection adds its initial sequence number on the wire.
    static constexpr Seq FIRST_BYTE = 1;

    SentLog() = default;
    SentLog(const SentLog&) = delete;
    SentLog& operator=(const SentLog&) = delete;

    /// From now on each packet weighs as much as `smss` then is, whatever its size.
    void CountPackets(const uint32_t& smss)
    {
        m_packet = &smss;
    }

    /// \return the weight of a packet with this many bytes
    uint32_t Weigh(uint32_t bytes) const
    {
        return m_packet != nullptr && bytes > 0 ? *m_packet : bytes;
    }

    /// \return how much more than FlightSize the outstanding data weighs
    uint32_t Padding() const
    {
        return std::max(m_inFlight + m_lostWeight + m_sackedWeight, FlightSize()) - FlightSize();
    }

    /// \return SND.UNA
    Seq Una() const
    {
        return m_una;
    }

    /// \return one past the highest byte ever sent
    Seq Max() const
    {
        return m_max;
    }

    uint32_t FlightSize() const
    {
        return static_cast<uint32_t>(m_max - m_una);
    }

    /// \return the weight of what is thought to be in the network (RFC 9937 section 6.2)
    uint32_t InFlight() const
    {
        return m_inFlight - std::min(m_assumed, m_inFlight);
    }

    /// \return the weight of what is outstanding and not SACKed
    uint32_t Unsacked() const
    {
        return m_inFlight + m_lostWeight;
    }

    /// \return the bytes that are neither SACKed nor thought to be in the network
    uint32_t MissingBytes() const
    {
        return std::min(m_lostBytes + m_assumed, FlightSize() - m_sackedBytes);
    }

    uint32_t SackedBytes() const
    {
        return m_sackedBytes;
    }

    uint32_t SackedSegments() const
    {
        return m_sackedSegments + (m_finSacked ? 1 : 0);
    }

    bool HasLost() const
    {
        return !m_lost.empty();
    }

    /// \return the bytes that are in flight again after they were marked lost
    uint32_t RepairsInFlight() const
    {
        return m_repairs;
    }

    /// \return the end of the byte that a window probe last carried
    Seq ProbedEnd() const
    {
        return m_probedEnd;
    }

    Serial LastSerial() const
    {
        return m_serial;
    }

    /// \return the serial of the FIN's latest transmission, or zero
    Serial FinSerial() const
    {
        return m_fin ? m_fin->serial : 0;
    }

    /// \return whether the FIN last left in a segment of its own
    bool FinIsApart() const
    {
        return m_finApart;
    }

    const Scoreboard& Sacks() const
    {
        return m_scoreboard;
    }

    /// \return the record at SND.UNA, or null if nothing is outstanding
    const Record* Head() const;
    /// \return the record of the highest bytes, or null if nothing is outstanding
    const Record* Tail() const;

    /// \return the record in flight that left first, or null
    const Record* Oldest() const
    {
        return m_oldest;
    }

    /// \param serial no lower than at the last call
    /// \return the last record in flight that left before that transmission, or null
    const Record* NewestBefore(Serial serial);

    /// \return the lowest run of lost bytes, no longer than `most`, or an empty range
    Range FirstLost(uint32_t most) const;

    /// Logs new data, which starts at Max(), or a resend.
    void OnSent(Range bytes, const Time& now);
    /// \param apart false if it left with the data that was last logged
    void OnFinSent(const Time& now, bool apart);
    /// A window probe carried the byte below `end`, so no ACK of it is a sample of the RTT.
    void OnProbed(Seq end);

    /// Starts the event for an ACK that is not below SND.UNA, and applies its ACK field.
    void Acknowledge(Seq ack, AckEvent& event);
    /// Applies one SACK block. Impossible blocks are ignored.
    /// \param withFin whether the block went on to cover the FIN
    void Sack(Range block, bool withFin, AckEvent& event);
    /// Without SACK, takes each duplicate for the delivery of one segment.
    void AssumeDeliveries(uint32_t smss, AckEvent& event);
    void ForgetAssumptions();

    void MarkLost(const Record& record);
    /// Marks the first transmissions in flight that end in `bytes`.
    void MarkLost(Range bytes);
    /// Marks everything outstanding, SACKed or not.
    void MarkAllLost();
    /// Takes all the marks back, because the data was only late.
    void UnmarkLost();
    LossMarks TakeMarks();

    /// \return how many records there are
    std::size_t Size() const
    {
        return m_records.size();
    }

    /// Stops the run unless the records agree with each other and with the totals.
    void CheckInvariants() const;

  private:
    using Records = std::map<Seq, Record>; //!< By the end of their bytes.

    /// Makes `seq` a border between records. \return the first record above it
    Records::iterator SplitAt(Seq seq);
    /// \return the part of a range that covers whole records
    Range WholeRecords(Range bytes) const;
    /// Adds a record to the totals and to the list of its state.
    /// \param earlier the record in flight that left just before it, or null
    void Enter(Record& record, Record* earlier);
    void Leave(Record& record);
    void Lose(Record& record);
    void Deliver(Record& record, AckEvent& event);
    void ForgetSacks();

    Records m_records;
    Records::node_type m_spare; //!< The last record to go, whose memory serves the next.
    Scoreboard m_scoreboard{FIRST_BYTE};
    std::set<Seq> m_lost; //!< The keys of the lost records.
    Record* m_oldest{nullptr};
    Record* m_newest{nullptr};
    Record* m_cursor{nullptr}; //!< Where NewestBefore() goes on from.
    Seq m_una{FIRST_BYTE};
    Seq m_max{FIRST_BYTE};
    Seq m_probedEnd{0};
    Serial m_serial{0};
    const uint32_t* m_packet{nullptr}; //!< The weight of any packet, if packets are counted.
    uint32_t m_inFlight{0};
    uint32_t m_lostWeight{0};
    uint32_t m_sackedWeight{0};
    uint32_t m_lostBytes{0};
    uint32_t m_assumed{0};      //!< Bytes in flight that duplicates without SACK account for.
    uint32_t m_countedAhead{0}; //!< The same as a count of deliveries, which is never forgotten.
    uint32_t m_sackedBytes{0};
    uint32_t m_sackedSegments{0};
    uint32_t m_repairs{0};
    LossMarks m_marks;
    std::optional<Delivery> m_fin;
    bool m_finApart{false};
    bool m_finSacked{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SENT_LOG_H

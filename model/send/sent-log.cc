// SPDX-License-Identifier: GPL-2.0-only

#include "sent-log.h"

#include "ns3/abort.h"
#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

const SentLog::Record*
SentLog::Head() const
{
    return m_records.empty() ? nullptr : &m_records.begin()->second;
}

const SentLog::Record*
SentLog::Tail() const
{
    return m_records.empty() ? nullptr : &m_records.rbegin()->second;
}

const SentLog::Record*
SentLog::NewestBefore(Serial serial)
{
    for (Record* next = m_cursor != nullptr ? m_cursor->later : m_oldest;
         next != nullptr && next->serial < serial;
         next = next->later)
    {
        m_cursor = next;
    }
    return m_cursor;
}

Range
SentLog::FirstLost(uint32_t most) const
{
    if (m_lost.empty())
    {
        return {};
    }
    auto next = m_records.find(*m_lost.begin());
    Range run = next->second.bytes;
    // Small records travel together, but one that fits a segment is not cut in two.
    while (++next != m_records.end() && next->second.state == State::LOST &&
           next->first - run.begin <= most)
    {
        run.end = next->first;
    }
    return {run.begin, std::min(run.end, run.begin + most)};
}

void
SentLog::Enter(Record& record, Record* earlier)
{
    switch (record.state)
    {
    case State::IN_FLIGHT:
        record.earlier = earlier;
        record.later = std::exchange(earlier != nullptr ? earlier->later : m_oldest, &record);
        (record.later != nullptr ? record.later->earlier : m_newest) = &record;
        m_inFlight += record.weight;
        m_repairs += record.repair ? record.bytes.Size() : 0;
        break;
    case State::LOST:
        m_lost.insert(m_lost.end(), record.bytes.end);
        m_lostBytes += record.bytes.Size();
        m_lostWeight += record.weight;
        break;
    case State::SACKED:
        m_sackedBytes += record.bytes.Size();
        m_sackedWeight += record.weight;
        ++m_sackedSegments;
        break;
    }
}

void
SentLog::Leave(Record& record)
{
    switch (record.state)
    {
    case State::IN_FLIGHT:
        (record.earlier != nullptr ? record.earlier->later : m_oldest) = record.later;
        (record.later != nullptr ? record.later->earlier : m_newest) = record.earlier;
        m_cursor = m_cursor == &record ? record.earlier : m_cursor;
        m_inFlight -= record.weight;
        m_repairs -= record.repair ? record.bytes.Size() : 0;
        break;
    case State::LOST:
        m_lost.erase(record.bytes.end);
        m_lostBytes -= record.bytes.Size();
        m_lostWeight -= record.weight;
        break;
    case State::SACKED:
        m_sackedBytes -= record.bytes.Size();
        m_sackedWeight -= record.weight;
        --m_sackedSegments;
        break;
    }
}

SentLog::Records::iterator
SentLog::SplitAt(Seq seq)
{
    const auto above = m_records.upper_bound(seq);
    if (above != m_records.end() && above->second.bytes.begin < seq)
    {
        Record& upper = above->second;
        Leave(upper);
        Record& lower = m_records.emplace_hint(above, seq, upper)->second;
        lower.bytes.end = upper.bytes.begin = seq;
        lower.endsSegment = false;
        lower.weight = m_packet != nullptr ? 0 : lower.bytes.Size();
        upper.weight -= lower.weight;
        Enter(lower, upper.earlier);
        Enter(upper, &lower);
    }
    return above;
}

Range
SentLog::WholeRecords(Range bytes) const
{
    const auto first = m_records.lower_bound(bytes.begin);
    const auto beyond = m_records.upper_bound(bytes.end);
    return {first->first, beyond != m_records.end() ? beyond->second.bytes.begin : m_max};
}

void
SentLog::OnSent(Range bytes, const Time& now)
{
    NS_ASSERT(!bytes.Empty() && bytes.begin >= m_una);
    ++m_serial;
    if (bytes.begin == m_max)
    {
        m_max = bytes.end;
        const Record record{bytes, now, m_serial, now, m_serial, Weigh(bytes.Size())};
        if (m_spare)
        {
            m_spare.key() = m_max;
            m_spare.mapped() = record;
        }
        const auto entry = m_spare ? m_records.insert(m_records.end(), std::move(m_spare))
                                   : m_records.emplace_hint(m_records.end(), m_max, record);
        Enter(entry->second, m_newest);
        return;
    }
    NS_ASSERT_MSG(bytes.end <= m_max, "a segment is all old or all new");
    const auto end = SplitAt(bytes.end);
    for (auto each = SplitAt(bytes.begin); each != end; ++each)
    {
        Record& record = each->second;
        Leave(record);
        record.sentAt = now;
        record.serial = m_serial;
        record.resent = true;
        if (m_packet != nullptr)
        {
            record.weight = record.bytes.end == bytes.end ? *m_packet : 0;
        }
        if (record.state == State::LOST)
        {
            record.state = State::IN_FLIGHT;
            record.repair = true;
        }
        Enter(record, m_newest);
    }
}

void
SentLog::OnFinSent(const Time& now, bool apart)
{
    m_finApart = apart;
    m_serial += apart ? 1 : 0;
    const Serial first = m_fin ? m_fin->firstSerial : m_serial;
    m_fin = Delivery{{m_max, m_max}, now, m_serial, first, m_fin.has_value(), true};
}

void
SentLog::OnProbed(Seq end)
{
    m_probedEnd = end;
}

void
SentLog::Deliver(Record& record, AckEvent& event)
{
    const bool fresh = !std::exchange(record.counted, true);
    event.delivered += fresh ? record.weight : 0;
    event.deliveries.push_back(
        {record.bytes, record.sentAt, record.serial, record.firstSerial, record.resent, fresh});
    event.ambiguous = event.ambiguous || record.resent;
    if (event.ambiguous)
    {
        event.oldestRtt = event.newestRtt = std::nullopt;
    }
    else if (fresh && record.endsSegment)
    {
        const Time rtt = event.now - record.sentAt;
        event.oldestRtt = ns3::Max(event.oldestRtt.value_or(rtt), rtt);
        event.newestRtt = Min(event.newestRtt.value_or(rtt), rtt);
    }
}

void
SentLog::Acknowledge(Seq ack, AckEvent& event)
{
    NS_ASSERT(ack >= m_una);
    event.priorFlightSize = FlightSize();
    event.priorInFlight = InFlight();
    event.hadSacks = m_sackedBytes > 0;
    event.acked = {m_una, ack};
    event.sacked = event.delivered = 0;
    event.deliveries.clear();
    event.reneged = event.ambiguous = false;
    event.oldestRtt = event.newestRtt = std::nullopt;
    if (ack == m_una)
    {
        return;
    }

    event.firstSentAt = m_records.empty() ? Time() : Head()->firstSentAt;
    event.ambiguous = m_una < m_probedEnd;
    while (!m_records.empty() && Head()->bytes.begin < ack)
    {
        if (Head()->bytes.end > ack)
        {
            SplitAt(ack);
        }
        Record& record = m_records.begin()->second;
        if (record.state != State::SACKED)
        {
            Deliver(record, event);
        }
        Leave(record);
        m_spare = m_records.extract(m_records.begin());
    }

    m_una = ack;
    m_max = std::max(m_max, ack); // The peer took the byte of a window probe.
    if (!m_scoreboard.Advance(ack))
    {
        event.reneged = true;
        ForgetSacks();
    }
}

void
SentLog::Sack(Range block, bool withFin, AckEvent& event)
{
    if (block.begin <= m_una || block.end > m_max || block.end < block.begin)
    {
        return;
    }
    if (withFin && m_finApart && !std::exchange(m_finSacked, true))
    {
        event.deliveries.push_back(*m_fin);
    }
    if (m_packet != nullptr)
    {
        block = WholeRecords(block);
    }
    const uint32_t before = event.sacked;
    for (Range gap = block.Empty() ? block : m_scoreboard.FirstUnsacked(block); !gap.Empty();
         gap = m_scoreboard.FirstUnsacked({gap.end, block.end}))
    {
        const auto end = SplitAt(gap.end);
        for (auto each = SplitAt(gap.begin); each != end; ++each)
        {
            Record& record = each->second;
            Deliver(record, event);
            Leave(record);
            record.state = State::SACKED;
            Enter(record, nullptr);
        }
        event.sacked += gap.Size();
    }
    if (event.sacked > before)
    {
        m_scoreboard.Add(block);
    }
}

void
SentLog::AssumeDeliveries(uint32_t smss, AckEvent& event)
{
    // The segment at SND.UNA is missing, so a peer cannot claim more than the rest.
    const uint32_t rest = Range{smss, Unsacked()}.Size();
    if (event.repeats)
    {
        m_assumed = std::min(m_assumed + smss, rest);
        event.delivered = Range{m_countedAhead, std::min(m_countedAhead + smss, rest)}.Size();
        m_countedAhead += event.delivered;
    }
    else if (event.Advances())
    {
        // One segment drew this ACK. Duplicates may have counted the others.
        const uint32_t others = Range{smss, event.delivered}.Size();
        const uint32_t counted =
            std::max(std::min(m_countedAhead, others),
                     std::min(Range{rest, m_countedAhead}.Size(), event.delivered));
        m_assumed -= std::min(m_assumed, others);
        m_countedAhead = std::min(m_countedAhead - counted, rest);
        event.delivered -= counted;
    }
}

void
SentLog::ForgetAssumptions()
{
    m_assumed = 0;
}

void
SentLog::Lose(Record& record)
{
    if (record.state == State::IN_FLIGHT && record.weight > 0)
    {
        m_marks.segments.emplace_back(record.serial, record.weight);
    }
    m_marks.bytes += record.bytes.Size();
    m_marks.latest = std::max(m_marks.latest, record.serial);
    m_marks.repair = m_marks.repair || (record.state == State::IN_FLIGHT && record.repair);
    Leave(record);
    record.state = State::LOST;
    record.repair = false;
    Enter(record, nullptr);
}

void
SentLog::MarkLost(const Record& record)
{
    if (record.state == State::IN_FLIGHT)
    {
        Lose(const_cast<Record&>(record)); // It is one of this log's own.
    }
}

void
SentLog::MarkLost(Range bytes)
{
    for (auto each = m_records.upper_bound(bytes.begin);
         each != m_records.end() && each->first <= bytes.end;
         ++each)
    {
        if (!each->second.resent)
        {
            MarkLost(each->second);
        }
    }
}

void
SentLog::ForgetSacks()
{
    for (const auto& [begin, end] : m_scoreboard.Ranges())
    {
        for (auto each = m_records.upper_bound(begin);
             each != m_records.end() && each->first <= end;
             ++each)
        {
            Lose(each->second);
        }
    }
    m_scoreboard.Clear();
    m_finSacked = false;
}

void
SentLog::MarkAllLost()
{
    ForgetSacks();
    ForgetAssumptions();
    while (m_oldest != nullptr)
    {
        Lose(*m_oldest);
    }
}

void
SentLog::UnmarkLost()
{
    std::vector<Record*> late;
    m_lostBytes = m_lostWeight = 0;
    for (const Seq key : std::exchange(m_lost, {}))
    {
        late.push_back(&m_records.at(key));
    }
    std::stable_sort(late.begin(), late.end(), [](const Record* one, const Record* other) {
        return one->serial < other->serial;
    });
    // Merge them into the list of what is in flight, which is in the same order.
    Record* earlier = nullptr;
    for (Record* record : late)
    {
        for (Record* next = earlier != nullptr ? earlier->later : m_oldest;
             next != nullptr && next->serial <= record->serial;
             next = next->later)
        {
            earlier = next;
        }
        record->state = State::IN_FLIGHT;
        Enter(*record, earlier);
        earlier = record;
    }
    for (Record* record = m_oldest; m_repairs > 0; record = record->later)
    {
        m_repairs -= std::exchange(record->repair, false) ? record->bytes.Size() : 0;
    }
    m_marks = {};
}

LossMarks
SentLog::TakeMarks()
{
    return std::exchange(m_marks, {});
}

void
SentLog::CheckInvariants() const
{
    Seq next = m_una;
    uint32_t inFlight = 0;
    uint32_t weight = 0;
    uint32_t sacked = 0;
    std::size_t lost = 0;
    for (const auto& [key, record] : m_records)
    {
        NS_ABORT_MSG_UNLESS(record.bytes.begin == next && record.bytes.end == key && key > next,
                            "the records do not tile the outstanding bytes");
        const Range unsacked = m_scoreboard.FirstUnsacked(record.bytes);
        NS_ABORT_MSG_UNLESS(unsacked.Size() == (record.state == State::SACKED ? 0 : key - next),
                            "a record and the scoreboard disagree");
        NS_ABORT_MSG_UNLESS((record.state == State::LOST) == (m_lost.count(key) > 0),
                            "a record and the list of losses disagree");
        inFlight += record.state == State::IN_FLIGHT ? record.weight : 0;
        weight += record.weight;
        sacked += record.state == State::SACKED ? record.bytes.Size() : 0;
        lost += record.state == State::LOST ? 1 : 0;
        next = key;
    }
    NS_ABORT_MSG_UNLESS(next == m_max && inFlight == m_inFlight && sacked == m_sackedBytes &&
                            lost == m_lost.size() && weight == Unsacked() + m_sackedWeight,
                        "the totals are not those of the records");
    uint32_t repairs = 0;
    for (const Record* record = m_oldest; record != nullptr; record = record->later)
    {
        NS_ABORT_MSG_UNLESS(record->state == State::IN_FLIGHT &&
                                (record->later != nullptr ? record->serial <= record->later->serial
                                                          : record == m_newest),
                            "the records in flight are not in the order of sending");
        inFlight -= record->weight;
        repairs += record->repair ? record->bytes.Size() : 0;
    }
    NS_ABORT_MSG_UNLESS(inFlight == 0 && repairs == m_repairs, "a record in flight is not linked");
}

} // namespace ns3::rfc5681

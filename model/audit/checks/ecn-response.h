// SPDX-License-Identifier: GPL-2.0-only

// RFC 3168's sender. An ECN echo about data sent after the last reduction must bring a new one. In
// the round trip that follows, the sender must set CWR on new data, and may send no more than the
// reduced window: 0.7 of its flight, if it is CUBIC.

#ifndef TCP_RFC5681_AUDIT_CHECKS_ECN_RESPONSE_H
#define TCP_RFC5681_AUDIT_CHECKS_ECN_RESPONSE_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class EcnResponseCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger&) override
    {
        const Segment& segment = sent.segment;
        if (sent.kind == Sent::NOTHING)
        {
            return;
        }
        if (sent.kind != Sent::NEW)
        {
            m_round.reset(); // A loss brings a reduction of its own.
            m_excused = true;
        }
        if (segment.Has(CWR))
        {
            m_reducedUntil = std::max(view.flight.high, segment.end);
            m_excused = false;
        }
        if (m_round)
        {
            m_round->frames = {m_round->echo.at,
                               m_round->bytes == 0 ? segment.at : m_round->frames.first,
                               segment.at};
            m_round->bytes += segment.Length();
            m_round->flagged = m_round->flagged || segment.Has(CWR);
            m_round->ordered =
                m_round->ordered && (segment.placed || segment.train >= m_round->echo.now);
        }
    }

    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger) override
    {
        if (!ledger.terms.ecn || !acked.taken)
        {
            return;
        }
        const Segment& segment = acked.segment;
        const Flight& flight = view.flight;
        if (m_round && (acked.duplicate || acked.sacked > 0))
        {
            m_round->limited = false;
        }
        if (m_round && flight.una > m_round->high)
        {
            Conclude(ledger);
        }
        if (m_round || !segment.Has(ECE) || segment.Has(SYN))
        {
            return;
        }
        // A TCP may leave an echo unanswered in the window of its last reduction.
        const Usage& usage = view.usage;
        if (acked.acked > 0 && view.duplicates.acceptable && !m_excused &&
            view.episode.phase == Episode::OPEN &&
            flight.una > std::max(m_reducedUntil, view.episode.nextWindowEnd))
        {
            m_round = Round{segment, flight.high, std::max(acked.flightSize, usage.peak)};
            m_round->limited = usage.IsClocked() && usage.sincePeak <= usage.peak + acked.acked;
        }
    }

    void OnBlind(const char*, bool, const Ledger&) override
    {
        m_round.reset();
        m_excused = true;
    }

  private:
    /// From an echo until data sent after it is acknowledged.
    struct Round
    {
        Moment echo;
        Seq high;
        Bytes flightSize;
        Breach::Frames frames{};
        Bytes bytes = 0;
        bool flagged = false;
        bool limited = false; ///< cwnd was no larger than the flight.
        bool ordered = true;  ///< None of its data can have left before the echo.
    };

    void Conclude(const Ledger& ledger)
    {
        const Round round = *m_round;
        m_round.reset();
        const Bytes smss = ledger.terms.smss;
        const Bytes allowed = std::max(round.flightSize * 7 / 10, 2 * smss) + 2 * smss;
        if (round.bytes == 0)
        {
            return;
        }
        if (!round.ordered)
        {
            ledger.findings.Hide(Clause::ECN_RESPONSE,
                                 "data from before the echo may have waited in a queue");
        }
        else if (!round.flagged)
        {
            Breach breach{Clause::ECN_RESPONSE,
                          round.frames,
                          {0, round.bytes, BYTES},
                          "new data without CWR after an ECN echo"};
            breach.fragile = true;
            ledger.Report(breach);
        }
        else if (round.bytes <= allowed && round.bytes >= std::max(round.flightSize, 2 * smss + 1))
        {
            ledger.findings.Hide(Clause::ECN_RESPONSE,
                                 "the flight was too small to show a reduction");
        }
        else if (round.bytes <= allowed)
        {
            ledger.findings.Pass(Clause::ECN_RESPONSE);
        }
        else if (round.limited)
        {
            Breach breach{Clause::ECN_RESPONSE,
                          round.frames,
                          {allowed, round.bytes, BYTES},
                          "sent in the round trip after an ECN echo"};
            breach.scope = Breach::ALGORITHM;
            ledger.Report(breach);
        }
        else
        {
            ledger.findings.Doubt(Clause::ECN_RESPONSE,
                                  "the sender's cwnd may have been larger than its flight");
        }
    }

    std::optional<Round> m_round;
    Seq m_reducedUntil = NO_SEQ; ///< Just past the last data with CWR.
    bool m_excused = false;      ///< It has reduced for a loss, and has yet to send CWR for that.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_ECN_RESPONSE_H

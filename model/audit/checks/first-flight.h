// SPDX-License-Identifier: GPL-2.0-only

// Counts the first flight in segments, however small. The window check holds it to its bytes.

#ifndef TCP_RFC5681_AUDIT_CHECKS_FIRST_FLIGHT_H
#define TCP_RFC5681_AUDIT_CHECKS_FIRST_FLIGHT_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class FirstFlightCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override
    {
        if (sent.first && ledger.terms.handshake && view.history.unknownUntil == NO_SEQ)
        {
            m_open = true;
            m_handshake = view.last.ack.at;
        }
        const Segment& segment = sent.segment;
        if (sent.kind == Sent::NEW && (m_open || m_end != NO_SEQ))
        {
            CheckEnd(sent, view, ledger);
        }
        m_open = m_open && sent.kind != Sent::RESEND;
        if (!m_open || sent.kind != Sent::NEW)
        {
            return;
        }
        m_end = segment.end;
        m_stamps = {segment.tsVal, segment.tsEcr};
        m_first = m_segments == 0 ? segment.at : m_first;
        m_last = segment.at;
        m_paused = m_paused || (m_segments > 0 && !segment.placed &&
                                segment.train > view.last.data.now + PROMPT);
        m_segments += ledger.terms.Segments(segment.Length());
        m_bytes += segment.Length();
        m_probe = sent.cause == Sent::LOSS_PROBE ? m_probe + segment.Length() : 0;
    }

    void OnAcked(const Acked& acked, const SenderView&, const Ledger&) override
    {
        if (m_open && (acked.acked > 0 || acked.duplicate))
        {
            m_open = false;
            // The ACK that released the later segments may be missing.
            const Ids ids = acked.segment.ids;
            if (m_paused && ids != Ids::RUN_ON &&
                (ids == Ids::SKIP || acked.acked > m_bytes / m_segments))
            {
                m_segments = 0;
            }
        }
    }

    void OnBlind(const char*, bool gap, const Ledger& ledger) override
    {
        if (m_open && gap)
        {
            ledger.findings.Doubt(Clause::INITIAL_WINDOW, CAPTURE_GAP);
        }
        m_segments = m_open && gap && m_paused ? 0 : m_segments;
        m_open = false;
    }

    void Finish(const Moment&, const SenderView& view, const Ledger& ledger) override
    {
        if (!view.sentData && ledger.terms.handshake && ledger.terms.largest > 0)
        {
            ledger.findings.Pass(Clause::INITIAL_WINDOW); // Its only data was on the SYN.
        }
        for (const Rule rule : {Clause::INITIAL_WINDOW, Clause::INITIAL_WINDOW_AFTER_SYN_LOSS})
        {
            const std::optional<Breach> breach = Judge(rule, ledger);
            if (breach && !ledger.findings.HasFailed(rule))
            {
                ledger.Report(*breach);
            }
            else if (!breach && m_segments > 0 && rule == Clause::INITIAL_WINDOW &&
                     ledger.IsAfterSynLoss())
            {
                ledger.findings.Pass(rule);
            }
        }
    }

    bool IsBreakingMust(const Ledger& ledger) const override
    {
        const auto counts = [&](Rule rule) {
            const std::optional<Breach> breach = Judge(rule, ledger);
            return breach && !(ledger.standard.acceptsLaterRfcs && breach->permittedBy != nullptr);
        };
        return counts(Clause::INITIAL_WINDOW) || counts(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS);
    }

  private:
    /// A pass needs proof that the capture shows where the flight began and ended.
    void CheckEnd(const Sent& sent, const SenderView& view, const Ledger& ledger)
    {
        const Segment& segment = sent.segment;
        const Nanos gap = segment.now - view.last.data.now;
        if (m_open)
        {
            m_longestGap = sent.first ? 0 : std::max(m_longestGap, gap);
            // The host's own queue may have dropped the whole flight, so that this is the timer's.
            if (sent.first && segment.sharesQueue && segment.ids != Ids::RUN_ON &&
                segment.now - view.last.ack.now >= LONG_SILENCE)
            {
                ledger.findings.Doubt(Clause::INITIAL_WINDOW, CAPTURE_GAP);
            }
        }
        else if (m_end != NO_SEQ && segment.seq > m_end)
        {
            ledger.findings.Doubt(Clause::INITIAL_WINDOW, CAPTURE_GAP);
        }
        else if (m_end != NO_SEQ && !segment.placed)
        {
            // The same timestamps, a busy queue or the same pace suggest that it left with the
            // first flight.
            const bool sameStamps =
                segment.timestamps && m_stamps == std::pair(segment.tsVal, segment.tsEcr);
            const bool queued = segment.sharesQueue && !segment.timestamps &&
                                segment.earliest <= view.last.data.now;
            if (sameStamps || queued ||
                (gap <= 2 * m_longestGap && m_longestGap > PROMPT &&
                 segment.now - view.last.cueTime > PROMPT))
            {
                ledger.findings.Doubt(Clause::INITIAL_WINDOW, QUEUE_HIDES_ORDER);
            }
        }
        m_end = NO_SEQ;
    }

    std::optional<Breach> Judge(Rule rule, const Ledger& ledger) const
    {
        // The limit hangs on SMSS, which may be less than the MSS options say. So it is the largest
        // segment of the whole flow that convicts.
        const Terms& terms = ledger.terms;
        const bool plain = rule == Clause::INITIAL_WINDOW;
        const int64_t allowed =
            plain ? ledger.standard.InitialSegments(terms.mssCut ? 0 : terms.largest) : 1;
        if (m_segments <= allowed || (!plain && !ledger.IsAfterSynLoss()))
        {
            return std::nullopt;
        }
        Breach breach{rule,
                      {m_handshake, m_first, m_last},
                      {allowed, m_segments, SEGMENTS},
                      "first flight"};
        if (m_probe > 0 && m_segments == allowed + 1)
        {
            breach.permittedBy = "RFC 8985";
        }
        else if (m_bytes - m_probe <= ledger.LargeInitialWindow() &&
                 (plain || terms.synRepeats == 1))
        {
            breach.permittedBy = "RFC 6928";
        }
        return breach;
    }

    bool m_open = false;                    ///< No ACK, duplicate or loss has ended it.
    bool m_paused = false;                  ///< It did not leave in one burst.
    Seq m_end = NO_SEQ;                     ///< Until the next new data has been seen.
    std::pair<uint32_t, uint32_t> m_stamps; ///< TSval and TSecr of its last segment.
    Nanos m_longestGap = 0;
    int64_t m_segments = 0;
    Bytes m_bytes = 0;
    Bytes m_probe = 0; ///< What of those came last, and may be loss probes.
    Stamp m_handshake;
    Stamp m_first;
    Stamp m_last;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_FIRST_FLIGHT_H

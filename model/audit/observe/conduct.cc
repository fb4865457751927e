// SPDX-License-Identifier: GPL-2.0-only

#include "conduct.h"

namespace ns3::rfc5681::audit
{

void
Conduct::BeginTrial(const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    if (const Bytes before = std::max(m_peak, m_lastPeak); !m_trial && before >= 8 * terms.smss)
    {
        const Bytes blur = before / 32;
        const Bytes flightSize = std::max(before, flight.Size() - 2 * terms.smss);
        // Without the SYNs' options, rwnd may have any scale.
        Bytes rwnd = view.offer.window;
        while ((!terms.handshake || terms.mssCut) && rwnd / 2 >= before)
        {
            rwnd /= 2;
        }
        m_trial = Trial{before - blur, flightSize - blur, flight.high, before >= rwnd * 7 / 8};
    }
    m_atFour.reset();
    m_congested = true;
    m_mayBeStartup = m_mayBeStartup || ((terms.MayUseSack() || m_stamps) && m_rounds < 12);
}

void
Conduct::EndTrial()
{
    if (m_trial && m_trial->after > 0)
    {
        if (!m_trial->blocked && m_trial->after + m_trial->lost < m_trial->cut)
        {
            ++m_cuts;
            m_lastingCuts += m_trial->delivered > m_trial->cut / 4 ? 1 : 0;
        }
        m_trial.reset();
    }
}

void
Conduct::FollowTrial(const Sent& sent, Bytes pipe, Bytes smss)
{
    Trial& trial = *m_trial;
    if (sent.kind == Sent::RESEND)
    {
        trial.lost += sent.segment.Length();
    }
    else if (trial.delivered > trial.cut / 4 && trial.after > 0)
    {
        EndTrial();
    }
    else if (trial.answers)
    {
        trial.after = std::max(trial.after, pipe);
    }
    // Later on, an algorithm that grows fast may have made up for its cut.
    if (m_trial && trial.after >= trial.hold && trial.delivered <= 2 * smss)
    {
        // The gentlest algorithms cut by an eighth, which rounding can hide in a small window.
        (trial.atRwnd ? m_holdsAtRwnd : m_holds) += trial.hold >= 15 * smss ? 1 : 0;
        m_trial.reset();
    }
}

void
Conduct::FollowTrial(const Acked& acked, const SenderView& view, const Terms& terms)
{
    Trial& trial = *m_trial;
    const Flight& flight = view.flight;
    // Without SACK, most of a window of duplicates is answer enough.
    trial.answers = trial.answers || flight.una >= trial.until ||
                    flight.sacked.End() > trial.until || acked.partial ||
                    (!terms.sack && view.pipe.inflation >= trial.hold * 3 / 4);
    trial.blocked = !acked.endsRecovery && (trial.blocked || !acked.hadRoom);
    trial.lost = acked.endsRecovery && flight.Size() < trial.cut ? 0 : trial.lost;
    // The ACK that ends a recovery covers what was delivered long before.
    if (trial.answers && view.episode.phase == Episode::OPEN && !acked.inRecovery)
    {
        trial.delivered += acked.acked + acked.sacked;
    }
}

void
Conduct::OnSent(const Sent& sent, const SenderView& view, const Terms& terms)
{
    if (sent.kind != Sent::NEW && sent.kind != Sent::RESEND)
    {
        return;
    }
    const Segment& segment = sent.segment;
    if (sent.cause == Sent::TIMEOUT && !sent.mayBeProbe)
    {
        EndTrial();
        m_trial.reset();
        m_record = m_peak = m_lastPeak = 0;
    }
    else if (sent.cause == Sent::RECOVERY)
    {
        EndTrial();
        BeginTrial(view, terms);
    }
    // A segment that the capture lacks may have carried CWR too.
    if ((segment.Has(CWR) || (terms.ecn && segment.ids == Ids::SKIP)) && m_cwrs.Size() < 64)
    {
        m_cwrs.Push(segment.seq - segment.skipped * terms.smss);
    }
    m_rho =
        sent.first ? std::max<int64_t>(1, view.flight.LongestSrtt() / (25 * MILLISECOND)) : m_rho;
    m_sawStart = terms.handshake;
    m_stamps = segment.timestamps;
    if (m_newAcks < m_steps.size())
    {
        m_steps[m_newAcks] += terms.Segments(segment.Length());
    }
    const bool timed =
        segment.train > std::max(view.last.ack.now, view.last.data.now) + terms.Grace(PROMPT / 4);
    m_timed += timed && (terms.handshake || terms.sack || m_stamps) ? 1 : 0;
    m_clocked += !timed && view.last.ack.at.frame > view.last.data.at.frame ? 1 : 0;

    const Bytes pipe = (terms.sack ? view.pipe.Size(view.flight) : view.pipe.Least(view.flight)) +
                       segment.Length();
    const Bytes four = 4 * terms.largest;
    if (pipe > four)
    {
        const Nanos held = segment.now - m_atFour.value_or(segment.now);
        m_probedRtt = m_probedRtt ||
                      (held >= 190 * MILLISECOND && m_record >= 2 * four && m_lastPeak == four);
        m_atFour.reset();
    }
    else if (pipe == four && !m_atFour && !m_trial && m_lastPeak >= 2 * four)
    {
        m_atFour = segment.now;
    }
    m_peak = std::max(m_peak, sent.cause == Sent::ORDINARY ? pipe : 0);
    if (m_trial)
    {
        FollowTrial(sent, pipe, terms.smss);
    }
}

void
Conduct::OnAcked(const Acked& acked, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    const Bytes news = acked.acked + acked.sacked;
    const Seq delivered = std::max(flight.una, flight.sacked.End());
    if (acked.spurious || acked.segment.blocksCut)
    {
        m_trial.reset();
    }
    else if (m_trial)
    {
        FollowTrial(acked, view, terms);
    }
    if (news == 0)
    {
        return;
    }
    ++m_newAcks;
    m_run = flight.Size() == 0 ? 0 : m_run;
    m_blocked = m_blocked || !acked.hadRoom;
    if (delivered > m_roundEnd)
    {
        m_roundEnd = flight.high;
        m_record = std::max(m_record, m_peak);
        m_longestRun = std::max(m_longestRun, ++m_run);
        m_roundsSinceSign += m_mayBeStartup ? 1 : 0;
        m_blocked = m_blocked || m_peak == 0;
        m_rounds += m_blocked ? 0 : 1;
        m_lowRounds +=
            !std::exchange(m_blocked, false) && m_peak + terms.smss < m_record * 7 / 8 ? 1 : 0;
        m_lastPeak = std::exchange(m_peak, 0);
    }
    const bool echo = terms.ecn && acked.segment.Has(ECE);
    if (echo && m_cwrs.Empty())
    {
        BeginTrial(view, terms);
    }
    // A hole may hide a CWR that has arrived, and so may an ACK that the capture lacks.
    m_echoing = m_echoing && acked.counts.possible == 0 && flight.sacked.Total() == 0 &&
                acked.segment.ids != Ids::SKIP && flight.una >= view.blocksCutUntil;
    for (; !m_cwrs.Empty() && m_cwrs.Front() < flight.una; m_cwrs.Pop())
    {
        m_echoing = false;
    }
    m_shortEchoes += std::exchange(m_echoing, echo && flight.sacked.Total() == 0) && !echo ? 1 : 0;
}

std::optional<Conduct::Name>
Conduct::Identify(bool departs) const
{
    const bool paced = 8 * m_timed >= m_clocked && m_timed > 0;
    if (m_shortEchoes >= (departs ? 1 : 3))
    {
        return Name{"DCTCP", "its receiver's ECN echoes end before a CWR can have arrived"};
    }
    if (paced && m_probedRtt)
    {
        return Name{"BBR", "it paces its data, and holds four segments in flight for 200 ms"};
    }
    // The data may run out within Hybla's first step.
    const int64_t step =
        m_steps[2] == 0 && m_newAcks > 1 && m_rho > 4 ? 3 : 1 << std::min<int64_t>(m_rho, 3);
    if ((departs || m_rho > 10) && m_steps[0] == m_rho && m_steps[1] >= step)
    {
        return Name{"Hybla",
                    "its first flight and its slow start are scaled by the RTT",
                    Name::START};
    }
    if (!departs)
    {
        return std::nullopt;
    }
    // In a few round trips of data BBR need not have left its Startup, and it may not even seem to
    // pace.
    if (paced && 4 * (m_holds + m_holdsAtRwnd) >= m_cuts &&
        (16 * m_lowRounds >= m_rounds || m_longestRun < 20))
    {
        return Name{"BBR", "it paces its data, and losses do not set its rate"};
    }
    if (paced && m_cuts > 0 && 2 * m_cuts >= m_holds)
    {
        return Name{"", "it paces its data, and backs off in its own way"};
    }
    // It lowers its window at most signs of congestion, or at some and then stays lower. One
    // recovery after another holds any pipe down, which does not outweigh several windows held.
    const int64_t cuts = m_holds >= 3 ? m_lastingCuts : m_cuts;
    if (cuts > 0 && (cuts >= 3 * m_holds || (2 * cuts >= m_holds && 14 * m_lowRounds >= m_rounds)))
    {
        return Name{"", "it backs off, but in its own way", Name::STEPS};
    }
    constexpr const char* open = "too little was seen to tell whether it backs off";
    if (m_mayBeStartup && m_roundsSinceSign <= 4 && (m_timed > 0 || m_steps[0] > 4 || !m_sawStart))
    {
        return Name{"", open};
    }
    // Where the start is unseen, cwnd may have been far enough above the flight to hide two cuts.
    if (m_congested && m_holds < (m_sawStart ? 1 : 3))
    {
        return Name{"",
                    m_holdsAtRwnd > 0 ? "rwnd holds its flight, which would hide a gentle cut"
                                      : open,
                    Name::STEPS};
    }
    return std::nullopt;
}

} // namespace ns3::rfc5681::audit

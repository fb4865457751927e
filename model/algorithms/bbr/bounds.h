// SPDX-License-Identifier: GPL-2.0-only

// What loss has taught BBRv3 (draft-ietf-ccwg-bbr-06, section 5.5.10). The long-term bound is the
// flight at which a probe met more than 2% loss; the next probe approaches it with care. The
// short-term bounds follow what was delivered in round trips with loss between two probes, and each
// probe forgets them. Sizes are in bytes, and rates in bytes each second.

#ifndef TCP_RFC5681_BOUNDS_H
#define TCP_RFC5681_BOUNDS_H

#include "../../tcp-rfc5681-algorithm.h"
#include "rules.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::rfc5681
{

class BbrBounds
{
  public:
    using Algorithm = TcpRfc5681Algorithm;

    static constexpr double NONE = std::numeric_limits<double>::infinity();

    struct Values
    {
        double bwShortTerm{NONE};
        double inflightShortTerm{NONE};
        double inflightLongTerm{NONE};
    };

    explicit BbrBounds(const BbrRules& rules = {}, bool sack = true)
        : m_rules(rules),
          m_sack(sack)
    {
    }

    /// \return whether the flight in which a segment left has lost too much
    bool IsTooHigh(const Algorithm::Snapshot& sent) const
    {
        return sent.lostSince > (m_sack ? m_rules.lossThresh * sent.inFlight : 0);
    }

    /// \return the flight at which the loss crossed the threshold, somewhere inside this segment
    double InflightAt(const Algorithm::Loss& loss, uint32_t smss) const
    {
        const double before = 1.0 * loss.sent.inFlight - loss.bytes;
        const double lostBefore = 1.0 * loss.sent.lostSince - loss.bytes;
        const double thresh = m_rules.lossThresh;
        const double part = (thresh * before - lostBefore) / (1 - thresh);
        return before +
               (m_rules.wholeSegments ? std::max(std::ceil(part / smss), 0.0) * smss : part);
    }

    /// \return a flight after a cut
    double Cut(double bytes, uint32_t smss) const
    {
        return Round(m_rules.beta * bytes, smss);
    }

    /// The first loss of a round trip begins it anew.
    /// \param newRun whether the segment before it arrived
    void NoteLoss(uint64_t delivered, bool newRun)
    {
        const bool first = m_lossRuns == 0;
        m_roundEnd = first ? delivered : m_roundEnd;
        m_lossRuns += first || newRun ? 1 : 0;
    }

    /// This round trip has had a loss, although it may have been forgotten.
    void RecallLoss()
    {
        m_lossRuns = std::max(m_lossRuns, 1U);
    }

    /// \return how many separate runs of bytes this round trip has lost
    uint32_t LossRuns() const
    {
        return m_lossRuns;
    }

    /// \return the most that one sample of this round trip delivered
    double InflightLatest() const
    {
        return m_inflightLatest;
    }

    /// \return whether this ACK ends the round trip
    bool AddSample(const Algorithm::Ack& ack, double rate)
    {
        m_bwLatest = std::max(m_bwLatest, rate);
        m_inflightLatest = std::max<double>(m_inflightLatest, ack.rate.delivered);
        return ack.rate.delivered > 0 && ack.rate.sent.delivered >= m_roundEnd;
    }

    /// Answers a round trip with loss outside a probe.
    void Lower(double maxBw, const Algorithm::Window& window)
    {
        double& rate = values.bwShortTerm;
        double& flight = values.inflightShortTerm;
        rate = std::max(m_bwLatest, m_rules.beta * (rate == NONE ? maxBw : rate));
        flight =
            std::max(m_inflightLatest, Cut(flight == NONE ? window.cwnd : flight, window.smss));
    }

    /// Begins the next round trip with this ACK's sample.
    void NextRound(const Algorithm::Ack& ack, double rate)
    {
        m_roundEnd = ack.totalDelivered;
        m_lossRuns = 0;
        m_bwLatest = rate;
        m_inflightLatest = ack.rate.delivered;
    }

    void ForgetRound()
    {
        m_bwLatest = m_inflightLatest = m_lossRuns = 0;
    }

    void ForgetShortTerm()
    {
        values.bwShortTerm = values.inflightShortTerm = NONE;
    }

    /// \return the long-term bound, less the 15% that a cruising flow leaves to others
    double WithHeadroom(uint32_t smss) const
    {
        const double bound = values.inflightLongTerm;
        const double spare = bound == NONE ? 0 : Round(m_rules.headroom * bound, smss);
        return std::max(bound - std::max<double>(spare, smss), 4.0 * smss);
    }

    /// Starts the growth of the long-term bound in a probe, at one segment in a round trip.
    void BeginGrowth(const Algorithm::Window& window)
    {
        m_growth = 1;
        m_acked = 0;
        DoubleGrowth(window);
    }

    /// Raises the long-term bound for an ACK of a probe that it holds back.
    void Grow(const Algorithm::Window& window, uint32_t delivered, bool roundStart)
    {
        m_acked += delivered;
        const uint64_t segments = m_acked / m_ackedForEach;
        m_acked %= m_ackedForEach;
        values.inflightLongTerm += static_cast<double>(segments) * window.smss;
        if (roundStart)
        {
            DoubleGrowth(window);
        }
    }

    void Save()
    {
        m_saved = values;
    }

    /// Section 5.5.11.2: the loss was spurious.
    void Restore()
    {
        m_lossRuns = 0;
        values = {std::max(values.bwShortTerm, m_saved.bwShortTerm),
                  std::max(values.inflightShortTerm, m_saved.inflightShortTerm),
                  std::max(values.inflightLongTerm, m_saved.inflightLongTerm)};
    }

    Values values;

  private:
    double Round(double bytes, uint32_t smss) const
    {
        return m_rules.wholeSegments ? std::floor(bytes / smss) * smss : bytes;
    }

    void DoubleGrowth(const Algorithm::Window& window)
    {
        m_ackedForEach =
            std::max(static_cast<uint32_t>(Round(1.0 * window.cwnd / m_growth, window.smss)),
                     window.smss);
        m_growth = std::min(2 * m_growth, 1U << 30U);
    }

    BbrRules m_rules;
    bool m_sack;
    Values m_saved{0, 0, 0};
    uint64_t m_roundEnd{0};
    uint32_t m_lossRuns{0};
    double m_bwLatest{0};
    double m_inflightLatest{0};
    uint32_t m_growth{1}; //!< Segments that the next round trip adds.
    uint32_t m_ackedForEach{1};
    uint64_t m_acked{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_BOUNDS_H

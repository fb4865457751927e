// SPDX-License-Identifier: GPL-2.0-only

// What loss has taught BBRv3 (draft-ietf-ccwg-bbr-06, section 5.5.10). The long-term bound is the
// flight at which a probe met more than 2% loss; the next probe approaches it with care. The
// short-term bounds follow what was delivered in round trips with loss between two probes, and each
// probe forgets them. Sizes are in bytes, and rates in bytes each second.

#ifndef TCP_RFC5681_BOUNDS_H
#define TCP_RFC5681_BOUNDS_H

#include "../../tcp-rfc5681-algorithm.h"

#include <algorithm>
#include <limits>

namespace ns3::rfc5681
{

class BbrBounds
{
  public:
    using Algorithm = TcpRfc5681Algorithm;

    static constexpr double NONE = std::numeric_limits<double>::infinity();
    static constexpr double LOSS_THRESH = 0.02;
    static constexpr double BETA = 0.7; //!< No cut is deeper than CUBIC's.

    struct Values
    {
        double bwShortTerm{NONE};
        double inflightShortTerm{NONE};
        double inflightLongTerm{NONE};
    };

    /// \return whether the flight in which a segment left has lost too much
    static bool IsTooHigh(const Algorithm::Snapshot& sent, bool sack)
    {
        return sent.lostSince > (sack ? LOSS_THRESH * sent.inFlight : 0);
    }

    /// \return the flight at which the loss crossed the threshold, somewhere inside this segment
    static double InflightAt(const Algorithm::Loss& loss)
    {
        const double before = 1.0 * loss.sent.inFlight - loss.bytes;
        const double lostBefore = 1.0 * loss.sent.lostSince - loss.bytes;
        return before + (LOSS_THRESH * before - lostBefore) / (1 - LOSS_THRESH);
    }

    /// The first loss of a round trip begins it anew.
    /// \param newRun whether the segment before it arrived
    void NoteLoss(uint64_t delivered, bool newRun)
    {
        const bool first = m_lossRuns == 0;
        m_roundEnd = first ? delivered : m_roundEnd;
        m_lossRuns += first || newRun ? 1 : 0;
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
    void Lower(double maxBw, uint32_t cwnd)
    {
        const auto lower = [](double& bound, double first, double latest) {
            bound = std::max(latest, BETA * (bound == NONE ? first : bound));
        };
        lower(values.bwShortTerm, maxBw, m_bwLatest);
        lower(values.inflightShortTerm, cwnd, m_inflightLatest);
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
        return std::max(std::min(0.85 * bound, bound - smss), 4.0 * smss);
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
    void DoubleGrowth(const Algorithm::Window& window)
    {
        m_ackedForEach = std::max(window.cwnd / m_growth, window.smss);
        m_growth = std::min(2 * m_growth, 1U << 30U);
    }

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

// SPDX-License-Identifier: GPL-2.0-only

// One bound on cwnd for each of three kinds of sender:
//   - one that keeps RFC 5681;
//   - one that takes every liberty of the later RFCs at once: an initial window of ten (RFC 6928),
//     byte counting (3465, 9406), CUBIC (9438), PRR (9937), loss probes (8985), F-RTO and undo
//     (5682, 4015) and no restart after a pause (7661);
//   - Linux, with what it is known to do beyond them.
// The window check sets the first by RFC 5681's clauses. A segment that exceeds it gets a ruling
// from the other two, which follow the events by themselves.

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUNDS_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUNDS_H

#include "../../observe/doubts.h"
#include "../standard.h"
#include "bound.h"

namespace ns3::rfc5681::audit
{

/// What excuses a segment that RFC 5681 forbids.
struct Ruling
{
    /// From the best excuse to none.
    enum Level
    {
        LATER_RFC,
        LINUX,
        NONE,
    };

    Level level = LATER_RFC;
    const char* name = nullptr; ///< The practice; or the RFC, if the clause does not imply it.
    Bytes excess = 0;           ///< Beyond what the later RFCs allow.

    /// Keeps the graver of the two.
    void Add(const Ruling& other)
    {
        name = other.level > level || (other.level == level && name == nullptr) ? other.name : name;
        level = std::max(level, other.level);
    }

    /// Writes itself into a breach. `rfc` is the one that the breach's clause implies.
    void Explain(Breach& breach, const char* rfc) const
    {
        breach.permittedBy = level != LATER_RFC ? nullptr : (name != nullptr ? name : rfc);
        breach.practice = level == LINUX ? name : nullptr;
    }
};

class Bounds
{
  public:
    Bound strict; ///< RFC 5681's.
    Bound later;  ///< The later RFCs'.

    /// The flow's first data is about to leave, and the capture shows all before it.
    void Open(const SenderView& view, const Ledger& ledger);

    /// Call for all data, before Judge().
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger);

    /// A retransmission was lost, and RFC 5681 wants an ssthresh below `earlier`.
    void OnLostResend(Bytes earlier, Nanos now, Bytes smss);

    /// Applies a change that is the same for every sender.
    template <typename Change>
    void ForEach(Change change)
    {
        for (Bound* bound : {&strict, &later, &m_linux})
        {
            change(*bound);
        }
    }

    void Rescale(Bytes from, Bytes to);

    /// Once it has named a practice of Linux, it allows what follows from that.
    Ruling Judge(const Sent& sent, const SenderView& view, Bytes smss);

  private:
    void OnLoss(const Sent& sent, const SenderView& view, Bytes smss);
    void Grow(const Acked& acked, const SenderView& view, Bytes smss);
    void Undo(const Acked& acked, const SenderView& view, const Ledger& ledger);
    Bytes LinuxCwnd(const SenderView& view, Nanos now, Bytes smss) const;
    Bytes Load(const Sent& sent, const SenderView& view) const;

    Bound m_linux;
    Bound m_laterBefore; ///< Before the cuts that may yet be undone.
    Bound m_linuxBefore;
    Seq m_undoUntil = NO_SEQ; ///< A loss below here belongs to those cuts. NO_SEQ before any.
    bool m_timedOut = false;  ///< The last cut was a timeout.
    bool m_undone = false;
    const char* m_practice = nullptr; ///< What last set m_linux above later.
    const char* m_liberty = nullptr;  ///< The RFC behind an undo or F-RTO since the last cut.
    Bytes m_floor = 0;                ///< Linux's cwnd when it was last set.
    Bytes m_used = UNBOUNDED;         ///< Its cwnd in slow start, if the flight has shown it.
    Bytes m_sentInRecovery = 0;
    int64_t m_resends = 0;   ///< Since the last timeout.
    Seq m_probeEnd = NO_SEQ; ///< Of the one segment that may lie beyond cwnd.
    Bytes m_probe = 0;
    Seq m_optionalUntil = NO_SEQ; ///< A loss below here may bring no cut: ECN or a probe just did.
    Bytes m_optionalFlight = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUNDS_H

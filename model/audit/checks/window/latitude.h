// SPDX-License-Identifier: GPL-2.0-only

// How much more than RFC 5681 the later RFCs allow. It keeps two further upper bounds on cwnd. The
// first is for a sender that takes every liberty at once: an initial window of ten (RFC 6928), byte
// counting (3465, 9406), CUBIC (9438), PRR (9937), loss probes (8985), F-RTO and undo (5682, 4015)
// and no restart after a pause (7661). The second adds what Linux is known to do beyond them.
// The window check asks for a ruling on each segment that exceeds its own bound.

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_LATITUDE_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_LATITUDE_H

#include "../../observe/sender-view.h"
#include "../ledger.h"
#include "window.h"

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
        excess = std::max(excess, other.excess);
    }

    /// Writes itself into a breach. `rfc` is the one that the breach's clause implies.
    void Explain(Breach& breach, const char* rfc) const
    {
        breach.permittedBy = level != LATER_RFC ? nullptr : (name != nullptr ? name : rfc);
        breach.practice = level == LINUX ? name : nullptr;
    }
};

class Latitude
{
  public:
    /// Call for all data, before Judge().
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger);

    /// A retransmission was lost, and RFC 5681 wants an ssthresh below `earlier`.
    void OnLostResend(Bytes earlier, Nanos now, const Ledger& ledger);

    /// The path MTU fell, so cwnd falls by that ratio.
    void OnSmallerSegments(Bytes smaller, Bytes larger);
    void Rescale(Bytes from, Bytes to);

    /// The capture has missed an ACK, which may have raised cwnd by so much.
    void Raise(Bytes more);

    /// Once it has named a practice of Linux, it allows what follows from that.
    Ruling Judge(const Sent& sent, const SenderView& view, const Ledger& ledger);

  private:
    /// An upper bound on cwnd for Reno and CUBIC together.
    struct Ceiling
    {
        Window window;
        Nanos epoch = 0; ///< The earliest start of CUBIC's curve.
        Bytes from = 0;  ///< Where the curve starts; zero before any loss.
        Bytes plateau = 0;

        Bytes At(Nanos time, Bytes smss) const;
        void Cut(Bytes ssthresh, Nanos now, Bytes smss);
        void Allow(Bytes ssthresh, Nanos now, Bytes smss);
        void Restore(const Ceiling& earlier, Bytes cwnd);
    };

    void Start(const SenderView& view, const Ledger& ledger);
    void OnIdle(Nanos pause, const Ledger& ledger);
    void OnLoss(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void AllowCut(const SenderView& view, Nanos now, const Ledger& ledger);
    void Undo(const Acked& acked, const SenderView& view, const Ledger& ledger);
    Bytes LinuxCwnd(const SenderView& view, Nanos now, Bytes smss) const;
    Bytes Load(const Sent& sent, const SenderView& view) const;

    Ceiling m_rfcs;
    Ceiling m_linux;
    Ceiling m_rfcsBefore; ///< Before the cuts that may yet be undone.
    Ceiling m_linuxBefore;
    Seq m_undoUntil = NO_SEQ;         ///< A loss below here belongs to those cuts.
    bool m_timedOut = false;          ///< The last cut was a timeout.
    const char* m_practice = nullptr; ///< What last set m_linux above m_rfcs.
    const char* m_liberty = nullptr;  ///< The RFC behind an undo or F-RTO since the last cut.
    bool m_undone = false;
    bool m_hasCut = false;
    Bytes m_floor = 0;        ///< Linux's cwnd when it was last set.
    Bytes m_used = UNBOUNDED; ///< Its cwnd in slow start, if the flight has shown it.
    Bytes m_inflation = 0;    ///< What duplicate ACKs have taken out of the network.
    Bytes m_sentInRecovery = 0;
    int64_t m_resends = 0;   ///< Since the last timeout.
    Seq m_probeEnd = NO_SEQ; ///< Of the one segment that may lie beyond cwnd.
    Bytes m_probe = 0;
    Seq m_optionalUntil = NO_SEQ; ///< A loss below here may bring no cut: ECN or a probe just did.
    Bytes m_optionalFlight = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_LATITUDE_H

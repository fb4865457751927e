// SPDX-License-Identifier: GPL-2.0-only

// ConnectionRule: the choices that RFC 9293 leaves about segments other than plain data. A
// connection takes one of the two sets when it opens.

#ifndef TCP_RFC5681_MANNERS_H
#define TCP_RFC5681_MANNERS_H

namespace ns3::rfc5681
{

/// By default, those that ns-3's own TCP copes with.
struct Manners
{
    static Manners Kernel()
    {
        return {true, true, true, true};
    }

    /// ns-3's own TCP, once it has closed, misplaces a FIN that comes with data.
    bool finWithData{false};
    /// Whether window probes and keep-alives carry no byte. ns-3's own TCP answers no such probe.
    bool emptyProbes{false};
    /// Whether an ACK from below the window is refused. ns-3's own TCP sends those.
    bool refusesOldAcks{false};
    /// Whether the reset for unread data has an ACK field.
    bool ackInReset{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_MANNERS_H

// SPDX-License-Identifier: GPL-2.0-only

// How congestion marks get from the receiver back to the sender. RFC 3168 repeats the echo of one
// mark until the sender answers with CWR, which survives lost ACKs but tells only of one mark in a
// round trip. DCTCP needs the share of marked bytes, so RFC 8257 lets ECE follow the mark of each
// segment. A connection has one object for both directions, which the handshake chooses.

#ifndef TCP_RFC5681_FEEDBACK_H
#define TCP_RFC5681_FEEDBACK_H

#include "../base/options.h"

#include <memory>

namespace ns3::rfc5681
{

/// The feedback of a connection without ECN.
class EcnFeedback
{
  public:
    virtual ~EcnFeedback() = default;

    /// \return the codepoint of a segment that is about to leave
    virtual Codepoint CodepointFor(bool /* newData */) const
    {
        return Codepoint::NOT_ECT;
    }

    /// \return whether data with this codepoint must not share an ACK with the data before it
    virtual bool IsChange(Codepoint /* codepoint */) const
    {
        return false;
    }

    /// Takes the signals of an arriving segment. \param hasData whether any is in the window
    virtual void OnSegment(const Segment& /* segment */, bool /* hasData */)
    {
    }

    /// \return whether the next ACK carries ECE
    bool Echoes() const
    {
        return m_echoes;
    }

    /// \return how many of the bytes that an ACK delivers were marked, or nothing without an echo
    virtual std::optional<uint32_t> Marked(const Segment& /* ack */, uint32_t /* delivered */) const
    {
        return std::nullopt;
    }

  protected:
    bool m_echoes{false};
};

class ClassicFeedback : public EcnFeedback
{
  public:
    explicit ClassicFeedback(const Options& options)
        : m_options(options)
    {
    }

    Codepoint CodepointFor(bool newData) const final
    {
        // RFC 3168 sections 6.1.4 to 6.1.6 let only new data be marked. A queue that marks for
        // DCTCP would drop all the rest, so RFC 8257 section 3.6 lets everything be marked.
        return newData || m_options.allEct ? m_options.ect : Codepoint::NOT_ECT;
    }

    void OnSegment(const Segment& segment, bool hasData) override
    {
        // [ecn-echo]
        m_echoes =
            (hasData && segment.ecn == Codepoint::CE) || (m_echoes && !segment.Has(TcpHeader::CWR));
    }

    std::optional<uint32_t> Marked(const Segment& ack, uint32_t delivered) const final
    {
        return ack.Has(TcpHeader::ECE) ? std::optional(delivered) : std::nullopt;
    }

  private:
    const Options& m_options;
};

class EachMarkFeedback : public ClassicFeedback
{
  public:
    using ClassicFeedback::ClassicFeedback;

    bool IsChange(Codepoint codepoint) const override
    {
        return (codepoint == Codepoint::CE) != m_echoes; // [echo-each-mark]
    }

    void OnSegment(const Segment& segment, bool hasData) override
    {
        m_echoes = hasData ? segment.ecn == Codepoint::CE : m_echoes;
    }
};

inline std::unique_ptr<EcnFeedback>
MakeFeedback(const Options& options)
{
    if (!options.ecn)
    {
        return std::make_unique<EcnFeedback>();
    }
    return options.eachMark ? std::make_unique<EachMarkFeedback>(options)
                            : std::make_unique<ClassicFeedback>(options);
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_FEEDBACK_H

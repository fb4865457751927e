// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SPURIOUS_DETECTOR_H
#define TCP_RFC5681_SPURIOUS_DETECTOR_H

#include "../send-space.h"

namespace ns3::rfc5681
{

/// What an ACK shows about the last reduction of the window.
struct Verdict
{
    enum Kind
    {
        NONE,
        SEND_NEW, //!< Send two new segments before anything is resent: their ACKs will tell.
        REAL,     //!< There was a loss. cwnd may be `mostSegments` at most, unless that is zero.
        SPURIOUS, //!< Nothing was lost.
    };

    Kind kind{NONE};
    Cause cause{};
    uint32_t mostSegments{0};
    bool lateOriginal{false}; //!< Whether the ACK answers a first copy that was taken for lost.
};

/// The loss recovery that a detector judges, from its first reduction of the window on.
struct Episode
{
    bool byTimeout; //!< Otherwise a fast retransmit started it.
    Seq una;        //!< SND.UNA at its start.
    Seq end;        //!< One past the highest byte sent before its latest reduction.
};

/// Finds out afterwards whether a retransmission was needless.
class SpuriousDetector
{
  public:
    explicit SpuriousDetector(const SendSpace& space)
        : m_space(space)
    {
    }

    virtual ~SpuriousDetector() = default;

    /// A new episode starts.
    virtual void Start(const Episode& episode) = 0;

    /// The retransmission timer has expired: at the start of an episode, or during one. The phase
    /// is still the old one.
    /// \param repeated whether SND.UNA has not moved since the last timeout
    virtual void OnTimeout(bool /* repeated */)
    {
    }

    virtual void OnResent(Range bytes, bool isProbe, const Time& now) = 0;

    /// \param episode null if there is nothing to undo
    virtual Verdict OnAck(const AckEvent& ack, const Episode* episode) = 0;

  protected:
    const SendSpace& m_space;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SPURIOUS_DETECTOR_H

// SPDX-License-Identifier: GPL-2.0-only

// A delay spike or reordering can look like loss. Undo remembers the window from before a loss
// recovery, asks its detectors on each ACK whether the retransmissions were needless, and then says
// which window to go back to. RFC 4015 restores ssthresh and lets slow start regain cwnd, so that
// no burst follows. Linux restores both at once.

#ifndef TCP_RFC5681_UNDO_H
#define TCP_RFC5681_UNDO_H

#include "spurious-detector.h"

#include <memory>

namespace ns3::rfc5681
{

class Undo
{
  public:
    /// Makes the detectors that the settings ask for.
    explicit Undo(const SendSpace& space);

    /// The window is about to be reduced for a loss. The phase is still the old one.
    /// \param cuts whether ssthresh is lowered
    void BeforeLoss(bool byTimeout, bool cuts);

    /// \copydoc SpuriousDetector::OnTimeout
    void OnTimeout(bool repeated);

    void OnResent(Range bytes, bool isProbe, const Time& now);

    /// There was congestion that no detector could excuse.
    void Forget();

    /// \return the first verdict of any detector. SPURIOUS ends the episode.
    Verdict OnAck(const AckEvent& ack);

    /// \return the window to go back to after this ACK's verdict SPURIOUS, unless ECN forbids it
    std::optional<Windows> Response(const AckEvent& ack) const;

    bool WasTimeout() const
    {
        return m_episode.byTimeout;
    }

  private:
    const SendSpace& m_space;
    std::vector<std::unique_ptr<SpuriousDetector>> m_detectors;
    Episode m_episode{};
    bool m_open{false}; //!< Whether the episode can still be undone.
    std::optional<Windows> m_before;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_UNDO_H

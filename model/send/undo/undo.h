// SPDX-License-Identifier: GPL-2.0-only

// A delay spike or reordering can look like loss. Undo remembers the window from before a loss
// recovery, asks its detectors on each ACK whether the retransmissions were needless, and then says
// which window to go back to. RFC 4015 restores ssthresh and lets slow start regain cwnd, so that
// no burst follows.

#ifndef TCP_RFC5681_UNDO_H
#define TCP_RFC5681_UNDO_H

#include "spurious-detector.h"

#include <memory>

namespace ns3::rfc5681
{

class Undo
{
  public:
    using Detectors = std::vector<std::unique_ptr<SpuriousDetector>>;

    Undo(const SendSpace& space, Detectors detectors);
    virtual ~Undo() = default;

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

    /// \param smooth the largest cwnd that causes no burst
    /// \return the window to go back to after the verdict SPURIOUS, unless ECN forbids it
    std::optional<Window> Response(uint32_t smooth) const;

    bool WasTimeout() const
    {
        return m_episode.byTimeout;
    }

  protected:
    /// \return whether a cut for another loss starts a new episode, or else ends all hope of an
    /// undo
    virtual bool StartsAnewAtEachCut() const
    {
        return false;
    }

    /// RFC 4015 step 0. \return how much of the window the path has been shown to carry
    virtual uint32_t Proven() const
    {
        return std::min(m_space.log.FlightSize(), m_space.window.cwnd);
    }

    /// RFC 4015 step 9. \return cwnd after an undo
    virtual uint32_t Restored(uint32_t before, uint32_t smooth) const
    {
        return std::min(before, smooth);
    }

    const SendSpace& m_space;

  private:
    Detectors m_detectors;
    Episode m_episode{};
    bool m_open{false}; //!< Whether the episode can still be undone.
    std::optional<Window> m_before;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_UNDO_H

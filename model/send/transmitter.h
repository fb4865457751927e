// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRANSMITTER_H
#define TCP_RFC5681_TRANSMITTER_H

#include "schemes.h"

namespace ns3::rfc5681
{

/// Something that the sender wants on the wire.
struct Transmission
{
    enum Kind
    {
        NEW,
        RESENT,
        WINDOW_PROBE,
        FIN,
    };

    Kind kind;
    Range bytes;
    bool cwr{false};
    bool fin{false};  //!< Whether the FIN leaves with it.
    bool push{false}; //!< Whether it ends a burst.
};

/// Picks what leaves next: a probe, what the recovery chooses, or the FIN. It applies pacing,
/// and tells every part of the sender what has left.
class Transmitter
{
  public:
    Transmitter(SendSpace& space, Controller& controller, Scheme& scheme, WindowObserver& observer);

    /// \param optionBytes room that new data should leave for SACK blocks
    /// \return what leaves next, which then counts as sent
    std::optional<Transmission> Take(uint32_t optionBytes);

    /// \return when to call Take() again, if pacing or ECN holds data back
    Deadline HeldUntil(const Time& now) const;

    /// \return whether something other than the windows holds data back
    bool IsHeld() const
    {
        return m_pacer.Holds() || m_deferred || m_newDataDue;
    }

    /// While this is on, two new segments may leave and nothing else (RFC 5682 step 2b).
    void SendOnlyNewData(bool on)
    {
        m_newDataDue = on ? std::optional(2U) : std::nullopt;
    }

    void RequestWindowProbe()
    {
        m_windowProbeDue = true;
    }

    void RequestLossProbe()
    {
        m_lossProbeDue = true;
    }

    /// The next new data carries CWR.
    void RequestCwr()
    {
        m_cwrDue = true;
    }

  private:
    Choice Choose();
    Transmission TakeWindowProbe();
    std::optional<Transmission> TakeLossProbe();
    Transmission CountAsSent(const Choice& choice, bool isProbe);
    Transmission CountFin(bool isProbe);

    SendSpace& m_space;
    Controller& m_controller;
    Scheme& m_scheme;
    WindowObserver& m_observer;
    const Pacer& m_pacer;
    std::optional<uint32_t> m_newDataDue;
    bool m_sentNew{false}; //!< Since Take() last returned nothing.
    bool m_deferred{false};
    bool m_windowProbeDue{false};
    bool m_lossProbeDue{false};
    bool m_cwrDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TRANSMITTER_H

// SPDX-License-Identifier: GPL-2.0-only

// Linux's receive window. It starts at 64 KB, and each segment that arrives adds twice its size and
// gets an ACK of its own, until the window has reached the buffer. Once in each round trip the
// buffer is sized anew, at twice what the application read in that time, and at more while that is
// still rising. So the window stays ahead of a sender in slow start.

#ifndef TCP_RFC5681_BUFFER_TUNER_H
#define TCP_RFC5681_BUFFER_TUNER_H

#include "../base/settings.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

class BufferTuner
{
  public:
    /// \param atOnce whether to offer all there is from the start. ns-3's own sender can crash if
    /// it fills a window that is smaller than its buffer.
    BufferTuner(const Settings& settings, bool atOnce)
        : m_settings(settings),
          m_window(atOnce ? UINT32_MAX : settings.FirstWindow())
    {
        m_buffer =
            atOnce ? static_cast<uint32_t>(DATA_SHARE * settings.maxReceiveBuffer) : m_buffer;
    }

    /// \return the most that the receiver may hold
    uint32_t Buffer() const
    {
        return m_settings.tuneReceiveBuffer ? m_buffer : m_settings.receiveBuffer;
    }

    /// \return the most that it may offer
    uint32_t Window() const
    {
        return std::min(m_window, Buffer());
    }

    /// Takes a segment that has brought new data.
    /// \param unread what the buffer held in order before it
    /// \return whether the window has grown
    bool OnData(uint32_t bytes, uint32_t unread)
    {
        const uint32_t room = Buffer() - std::min(unread, Buffer());
        const bool grows = bytes >= 128 && m_window < room;
        m_window = grows ? std::min(m_window + 2 * bytes, room) : m_window;
        return grows;
    }

    /// A full segment echoes a timestamp of this age, in milliseconds.
    void OnEcho(uint32_t echo, int32_t age)
    {
        if (std::exchange(m_lastEcho, echo) != echo && age > 0)
        {
            m_rtt = m_rtt == 0 || age < m_rtt ? age : m_rtt + (age - m_rtt) / 8;
        }
    }

    /// \param read all that the application has read
    /// \param rtt the sender's estimate, for a connection without timestamps
    void Measure(uint64_t read, uint32_t smss, const Time& now, const Time& rtt)
    {
        // An echo after a pause is as old as the pause, and the next one corrects that.
        if (m_rtt > 0 ? (now - m_began).GetDouble() < m_rtt * m_millisecond : now - m_began < rtt)
        {
            return;
        }
        const auto amount = static_cast<double>(read - std::exchange(m_read, read));
        m_began = now;
        m_most = m_most == 0 ? std::min(10.0 * smss, m_buffer / 2.0) : m_most;
        if (amount > m_most)
        {
            const double rise = (amount - m_most) / m_most;
            const double wanted = (2 * amount + 16.0 * smss) * (1 + 2 * rise);
            const double largest = DATA_SHARE * m_settings.maxReceiveBuffer;
            m_buffer = std::max(m_buffer, static_cast<uint32_t>(std::min(wanted, largest)));
            m_most = amount;
        }
    }

  private:
    /// The share of the kernel's memory for a segment that is data.
    static constexpr double DATA_SHARE = 159.0 / 256;

    const Settings& m_settings;
    uint32_t m_buffer{
        static_cast<uint32_t>(DATA_SHARE * std::min(131072U, m_settings.maxReceiveBuffer))};
    uint32_t m_window;
    uint32_t m_lastEcho{0};
    double m_rtt{0};                                         //!< In milliseconds.
    const double m_millisecond{MilliSeconds(1).GetDouble()}; //!< In the simulator's steps.
    Time m_began;                                            //!< When the present measurement did.
    uint64_t m_read{0};
    double m_most{0}; //!< The most that was read in one round trip.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_BUFFER_TUNER_H

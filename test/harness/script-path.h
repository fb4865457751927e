// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCRIPT_PATH_H
#define TCP_RFC5681_SCRIPT_PATH_H

#include "script-host.h"

#include <array>
#include <set>

namespace ns3::rfc5681::test::script
{

/// A segment that one end put on the path. Its numbers count from the first byte of data.
struct Sent
{
    double ms;
    bool fromA;
    int64_t seq;
    int64_t length;
    int64_t ack; //!< -1 without the flag.
    bool syn;
    bool resent;
    bool dropped;
    double arrivalMs;
};

/**
 * Two of this module's sockets, for exchanges that are too long to script. A connects to B. At the
 * end the case fails if either received wrong bytes, or if the auditor faults either.
 */
class Path
{
  public:
    /// Both ends get the settings. Unless those differ, the receive buffer is 4 MB.
    explicit Path(const Settings& settings);
    ~Path();

    /// Completes the handshake.
    void Open();
    /// Opens, then grows A's cwnd to that many segments of 1000 bytes. Its bytes then count from 0.
    void OpenAndGrow(int64_t segments);
    /// Drops one transmission of A's segment for each time that its number, from 1, is listed.
    void Drop(const std::multiset<int64_t>& numbers);

    /// A's retransmissions, as numbers separated by spaces.
    std::string Resent() const;
    /// A's window changes that have this cause.
    std::vector<Decided> Decisions(const std::string& cause) const;
    /// The bytes that an end sent from `fromMs` up to `toMs`.
    int64_t BytesSent(bool fromA, double fromMs, double toMs) const;
    /// What A had sent and not seen cumulatively acknowledged at that time, by the packets alone.
    int64_t FlightAt(double ms) const;
    /// The byte of A's stream that counts as 0.
    int64_t Origin() const;

    double delayMs = 50;                   //!< One way.
    double megabitsPerSecond = 1000;       //!< The queue has no limit.
    std::function<bool(const Sent&)> drop; //!< Says which segments are lost.
    std::vector<Sent> log;

  private:
    void Carry(bool fromA, const Bytes& packet);

    int64_t m_origin = 0;
    std::array<int64_t, 2> m_highest{};  //!< The end of the data sent, by B and by A.
    std::array<double, 2> m_busyUntil{}; //!< When each direction is free.

  public:
    Host a;
    Host b;
};

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_PATH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCRIPT_PEER_H
#define TCP_RFC5681_SCRIPT_PEER_H

#include "script-host.h"
#include "script-notation.h"

#include <deque>
#include <stdexcept>

namespace ns3::rfc5681::test::script
{

/// The socket did something other than what the script expects.
struct Mismatch : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/**
 * The far end of one socket's connection, at no distance. It sends only what it is told to, and
 * throws Mismatch for a segment that nobody expected. In both directions sequence numbers count
 * from the first byte of data, so a SYN is at -1.
 */
class Peer
{
  public:
    Peer(bool ipv6, Tcp tcp, const Settings& settings);

    /// The node of the socket under test.
    Host& Local();

    /// Fills in what the pattern leaves out, as an honest peer would, and sends it.
    void Send(const Pattern& pattern);
    void SendTooBig(int64_t mtu, int64_t seq);

    /// Takes the next segment, which must match and leave now.
    void Expect(const Pattern& pattern);
    /// Takes the next segment if there is one and it matches.
    void Allow(const Pattern& pattern);
    /// Takes the next segment, which must leave now.
    WireSegment Take();
    void ExpectNothing() const;
    void Discard();

    /// Lets time pass, in which nothing may leave until the last instant.
    void Wait(double ms);
    /// Lets the socket answer what has just happened.
    static void Settle();

    /// Counts the socket's data from the next byte that it will send.
    void Renumber();
    /// The script's number for one of the socket's sequence numbers, or of the peer's.
    int64_t LocalOffset(int64_t sequence) const;
    static int64_t PeerOffset(int64_t sequence);

  private:
    void Capture(const Bytes& packet);

    End m_end;
    std::deque<std::pair<double, WireSegment>> m_sent; //!< By the socket, and not yet taken.
    int64_t m_firstByte = 0;                           //!< The socket's ISS + 1.
    int64_t m_zero = 0;        //!< The socket's sequence number that the script calls 0.
    int64_t m_highest = 0;     //!< The end of what the socket has sent.
    int64_t m_next = 0;        //!< The peer's SND.NXT.
    int64_t m_ack = 0;         //!< The peer's RCV.NXT.
    int64_t m_window = 60000;  //!< The peer's window field.
    bool m_timestamps = false; //!< The peer's SYN had them.
    int64_t m_echo = 0;        //!< The last timestamp from the socket.
    bool m_garbled = false;
    Host m_host;
};

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_PEER_H

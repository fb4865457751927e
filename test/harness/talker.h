// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TALKER_H
#define TCP_RFC5681_TALKER_H

#include "link.h"

#include "ns3/socket.h"

#include <random>

namespace ns3::rfc5681::test
{

/// An application that writes a known stream, checks the one it reads, and closes.
class Talker
{
  public:
    enum Ending
    {
        SHUTDOWN_AFTER_WRITING,
        CLOSE_AFTER_WRITING,
        CLOSE_AFTER_PEER,
        STAY_OPEN,
    };

    /// Connects to the link's server from node 0.
    void Connect(const Link& link);

    /// Accepts one connection on node 1.
    void Listen(const Link& link);

    uint64_t toWrite{0};
    uint32_t largestWrite{1000};
    bool randomWrites{false};
    bool realContent{
        true};  //!< Otherwise the stream is zeros that take no memory, and is not checked.
    Time pause; //!< Taken after one write in eight.
    Time readDelay;
    uint32_t largestRead{UINT32_MAX};
    Ending ending{SHUTDOWN_AFTER_WRITING};
    std::mt19937_64 random;
    std::function<void()> onSocket; //!< Runs once `socket` is set.

    Ptr<Socket> socket;
    Ptr<Socket> listener;
    uint64_t written{0};
    uint64_t read{0};
    uint64_t wrongBytes{0};
    Time lastRead;
    uint32_t normalCloses{0};
    uint32_t errors{0};

  private:
    void Adopt(Ptr<Socket> connection);
    void Write();
    void OnReadable();
    void Read();

    uint8_t m_side{0};
    bool m_open{false};
    bool m_pausing{false};
    bool m_readPending{false};
};

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_TALKER_H

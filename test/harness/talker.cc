// SPDX-License-Identifier: GPL-2.0-only

#include "talker.h"

#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"

#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

using OnSocket = Sink<Ptr<Socket>>;

uint8_t
ByteAt(uint64_t offset, uint8_t side)
{
    return static_cast<uint8_t>((offset + side) * 0x9e3779b97f4a7c15ULL >> 56U);
}

} // namespace

void
Talker::Connect(const Link& link)
{
    Adopt(Socket::CreateSocket(link.nodes.Get(0), TcpSocketFactory::GetTypeId()));
    socket->SetConnectCallback(OnSocket::Of([this](auto) {
                                   m_open = true;
                                   Write();
                               }),
                               OnSocket::Of([this](auto) { ++errors; }));
    After(Time(), [this, &link] { socket->Connect(link.Server()); });
}

void
Talker::Listen(const Link& link)
{
    m_side = 1;
    listener = Socket::CreateSocket(link.nodes.Get(1), TcpSocketFactory::GetTypeId());
    listener->Bind(link.AnyAddress());
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                Sink<Ptr<Socket>, const Address&>::Of([this](auto accepted, auto&) {
                                    errors += socket ? 1 : 0;
                                    Adopt(accepted);
                                    m_open = true;
                                    Write();
                                }));
}

void
Talker::Adopt(Ptr<Socket> connection)
{
    socket = connection;
    socket->SetSendCallback(Sink<Ptr<Socket>, uint32_t>::Of([this](auto, auto) { Write(); }));
    socket->SetRecvCallback(OnSocket::Of([this](auto) { OnReadable(); }));
    socket->SetCloseCallbacks(OnSocket::Of([this](auto) {
                                  ++normalCloses;
                                  Write();
                              }),
                              OnSocket::Of([this](auto) { ++errors; }));
    if (onSocket)
    {
        onSocket();
    }
}

void
Talker::Write()
{
    while (m_open && !m_pausing && written < toWrite && socket->GetTxAvailable() > 0)
    {
        const uint64_t wanted = randomWrites ? 1 + random() % largestWrite : largestWrite;
        const auto size = static_cast<uint32_t>(
            std::min<uint64_t>({wanted, toWrite - written, socket->GetTxAvailable()}));
        std::vector<uint8_t> bytes(realContent ? size : 0);
        for (std::size_t i = 0; i < bytes.size(); ++i)
        {
            bytes[i] = ByteAt(written + i, m_side);
        }
        written += size;
        errors += socket->Send(realContent ? Create<Packet>(bytes.data(), size)
                                           : Create<Packet>(size)) < 0
                      ? 1
                      : 0;
        if (!pause.IsZero() && random() % 8 == 0)
        {
            m_pausing = true;
            After(pause, [this] {
                m_pausing = false;
                Write();
            });
        }
    }
    if (m_open && written == toWrite && ending != STAY_OPEN &&
        (ending != CLOSE_AFTER_PEER || normalCloses > 0))
    {
        m_open = false;
        if (ending == SHUTDOWN_AFTER_WRITING)
        {
            socket->ShutdownSend();
        }
        else
        {
            socket->Close();
        }
    }
}

void
Talker::OnReadable()
{
    if (readDelay.IsZero())
    {
        while (socket->GetRxAvailable() > 0)
        {
            Read();
        }
    }
    else if (socket->GetRxAvailable() > 0 && !std::exchange(m_readPending, true))
    {
        After(readDelay, [this] {
            m_readPending = false;
            Read();
            OnReadable();
        });
    }
}

void
Talker::Read()
{
    const Ptr<Packet> packet = socket->Recv(largestRead, 0);
    std::vector<uint8_t> bytes(realContent ? packet->GetSize() : 0);
    packet->CopyData(bytes.data(), bytes.size());
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        wrongBytes += bytes[i] == ByteAt(read + i, 1 - m_side) ? 0 : 1;
    }
    read += packet->GetSize();
    lastRead = Simulator::Now();
}

} // namespace ns3::rfc5681::test

// SPDX-License-Identifier: GPL-2.0-only

#include "capture.h"

#include "records.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

/// Enough for PPP, IPv4 and TCP with all its options.
constexpr uint32_t CAPTURED_BYTES = 82;
constexpr uint32_t LINKTYPE_PPP = 9;

Capture::Capture(const std::string& path)
    : m_file(CreateObject<PcapFileWrapper>())
{
    m_file->Open(path, std::ios::out);
    m_file->Init(LINKTYPE_PPP, CAPTURED_BYTES);
}

void
Capture::Write(const Frame& frame)
{
    const Ptr<Packet> datagram = frame.packet->Copy();
    datagram->AddHeader(frame.IpHeader());
    // PPP's number for IPv4 comes first. The file reads no more than CAPTURED_BYTES.
    std::array<uint8_t, CAPTURED_BYTES> bytes{0x00, 0x21};
    datagram->CopyData(&bytes[PPP_BYTES], CAPTURED_BYTES - PPP_BYTES);
    m_file->Write(Simulator::Now(), bytes.data(), frame.size);
}

void
Capture::Close()
{
    m_file->Close();
    if (m_file->Fail())
    {
        Refuse("a capture is incomplete: writing it to the temporary folder failed");
    }
}

} // namespace ns3::rfc5681::lab

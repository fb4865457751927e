// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_CAPTURE_H
#define TCP_RFC5681_LAB_CAPTURE_H

#include "frame.h"

#include "ns3/pcap-file-wrapper.h"

namespace ns3::rfc5681::lab
{

/// A pcap file of the headers that one end of a flow sends and receives, as on a PPP link.
class Capture
{
  public:
    explicit Capture(const std::string& path);

    void Write(const Frame& frame);
    void Close();

  private:
    Ptr<PcapFileWrapper> m_file;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_CAPTURE_H

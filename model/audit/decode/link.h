// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_LINK_H
#define TCP_RFC5681_AUDIT_DECODE_LINK_H

#include "../base/view.h"
#include "layer.h"

namespace ns3::rfc5681::audit
{

constexpr uint16_t ETHER_TYPE_MPLS = 0x8847;

/// What a frame of this LINKTYPE_ or DLT_ number carries.
Layer OpenLink(uint32_t linkType, View frame);

Layer OpenEthernet(View frame);

/// What starts at `at`, after a header that named it by EtherType or by its length under LLC.
Layer AfterEtherType(View frame, uint16_t type, std::size_t at);

/// Which interface and direction a Linux cooked header names. Zero for other link types.
uint32_t InterfaceOf(uint32_t linkType, View frame);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_LINK_H

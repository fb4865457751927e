// SPDX-License-Identifier: GPL-2.0-only

// Registers the algorithms for which ns-3's class does not come out as Linux's does.

#include "bic.h"
#include "high-speed.h"
#include "htcp.h"
#include "hybla.h"
#include "illinois.h"
#include "scalable.h"
#include "vegas.h"
#include "veno.h"
#include "westwood.h"
#include "yeah.h"

namespace ns3::rfc5681
{

NS_OBJECT_ENSURE_REGISTERED(TcpLinuxBic);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxHighSpeed);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxHtcp);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxHybla);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxIllinois);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxScalable);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxVegas);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxVeno);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxWestwood);
NS_OBJECT_ENSURE_REGISTERED(TcpLinuxYeah);

} // namespace ns3::rfc5681

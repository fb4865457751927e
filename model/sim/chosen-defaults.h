// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CHOSEN_DEFAULTS_H
#define TCP_RFC5681_CHOSEN_DEFAULTS_H

#include "ns3/type-id.h"

#include <set>
#include <string>

namespace ns3::rfc5681
{

/// \return the attributes of `type` and its parents whose defaults the user has set, to any value:
/// by Config::SetDefault, the command line, NS_ATTRIBUTE_DEFAULT or a configuration file
std::set<std::string, std::less<>> ChosenDefaults(TypeId type);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CHOSEN_DEFAULTS_H

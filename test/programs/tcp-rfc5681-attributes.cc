// SPDX-License-Identifier: GPL-2.0-only

// Prints the attributes of a TypeId, without those that it inherits. Each line has a name, the
// default, and the values that it takes, separated by tabs.

#include "ns3/type-id.h"

#include <iostream>

int
main(int argc, char* argv[])
{
    const ns3::TypeId type = ns3::TypeId::LookupByName(argv[argc - 1]);
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const ns3::TypeId::AttributeInformation info = type.GetAttribute(i);
        std::cout << info.name << '\t' << info.initialValue->SerializeToString(info.checker) << '\t'
                  << info.checker->GetUnderlyingTypeInformation() << '\n';
    }
    return 0;
}

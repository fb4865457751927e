// SPDX-License-Identifier: GPL-2.0-only

#include "standard.h"

namespace ns3::rfc5681::audit
{
namespace
{

Standard
Rfc5681()
{
    Standard standard;
    standard.name = "rfc5681";
    standard.rules = (uint64_t{1} << Clause::COUNT) - 1;
    standard.initialSegments = [](Bytes smss) -> int64_t {
        return smss > 2190 ? 2 : (smss > 1095 ? 3 : 4);
    };
    return standard;
}

Standard
Rfc2581()
{
    Standard standard = Rfc5681();
    standard.name = "rfc2581";
    for (const Rule rule : {Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                            Clause::PATH_MTU,
                            Clause::BYTE_COUNTING,
                            Clause::REPEAT_TIMEOUT,
                            Clause::LIMITED_TRANSMIT,
                            Clause::LIMITED_TRANSMIT_SACK})
    {
        standard.rules.reset(rule);
    }
    standard.absent = "RFC 2581 has no such clause";
    standard.initialSegments = [](Bytes) -> int64_t { return 2; };
    standard.restartsAtInitialWindow = standard.duplicatesInARow = true;
    return standard;
}

Standard
Modern()
{
    Standard standard = Rfc5681();
    standard.name = "modern";
    standard.rules.set();
    standard.acceptsLaterRfcs = true;
    return standard;
}

} // namespace

const std::vector<Standard>&
Standard::All()
{
    static const std::vector<Standard> table{Rfc5681(), Rfc2581(), Modern()};
    return table;
}

const Standard*
Standard::Find(std::string_view name)
{
    const auto found = std::find_if(All().begin(), All().end(), [name](const Standard& standard) {
        return standard.name == name;
    });
    return found == All().end() ? nullptr : &*found;
}

} // namespace ns3::rfc5681::audit

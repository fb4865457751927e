// SPDX-License-Identifier: GPL-2.0-only

#include "forced-run.h"

#include "../scenario/records.h"

#include "ns3/integer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"

#include <utility>

namespace ns3::rfc5681::lab
{
namespace
{

uint64_t g_run = UINT64_MAX;
bool g_overruled = false;

void
Restore()
{
    g_overruled = g_overruled || RngSeedManager::GetRun() != g_run;
    RngSeedManager::SetRun(g_run);
}

/// The default of a random variable's stream. ns-3 copies it just before it reads the run number.
class AutomaticStream : public IntegerValue
{
  public:
    AutomaticStream()
        : IntegerValue(-1)
    {
    }

    Ptr<AttributeValue> Copy() const override
    {
        Restore();
        return IntegerValue::Copy();
    }
};

} // namespace

void
ForceRun(uint64_t run)
{
    if (std::exchange(g_run, run) != run)
    {
        RngSeedManager::SetRun(run);
    }
    Restore();
    TypeId type = RandomVariableStream::GetTypeId();
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation info = type.GetAttribute(i);
        if (info.name == "Stream" && info.initialValue == info.originalInitialValue)
        {
            type.SetAttributeInitialValue(i, Create<AutomaticStream>());
        }
    }
}

void
PrintRandomness()
{
    Restore();
    Print("random", RngSeedManager::GetSeed(), g_overruled);
}

} // namespace ns3::rfc5681::lab

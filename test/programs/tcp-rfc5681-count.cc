// SPDX-License-Identifier: GPL-2.0-only

// A library to preload into a script that must not be edited. When the script ends, it prints how
// many bytes all its PacketSinks have received. It reaches each sink as the switch reaches a node.

#include "ns3/boolean.h"
#include "ns3/packet-sink.h"
#include "ns3/packet.h"

#include <cstdio>

using namespace ns3;

namespace
{

uint64_t g_bytes = 0;

void
Count(Ptr<const Packet> packet, const Address& /* from */)
{
    g_bytes += packet->GetSize();
}

class Connector : public AttributeAccessor
{
  public:
    bool Set(ObjectBase* sink, const AttributeValue& /* value */) const override
    {
        return sink->TraceConnectWithoutContext("Rx", MakeCallback(&Count));
    }

    bool Get(const ObjectBase* /* sink */, AttributeValue& /* value */) const override
    {
        return false;
    }

    bool HasGetter() const override
    {
        return false;
    }

    bool HasSetter() const override
    {
        return true;
    }
};

const struct Counter
{
    Counter()
    {
        PacketSink::GetTypeId().AddAttribute("Counted",
                                             "Adds the sink's bytes to the total.",
                                             TypeId::ATTR_CONSTRUCT,
                                             BooleanValue(true),
                                             Create<Connector>(),
                                             MakeBooleanChecker());
    }

    ~Counter()
    {
        // The shell commands that a script runs load this library too.
        if (g_bytes > 0)
        {
            std::puts(("delivered = " + std::to_string(g_bytes)).c_str());
        }
    }
} COUNTER;

} // namespace

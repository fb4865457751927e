// SPDX-License-Identifier: GPL-2.0-only

#include "watch.h"

#include "readable-source.h"

#include "ns3/tcp-rfc5681-bbr-base.h"
#include "ns3/tcp-socket-state.h"

#include <cstdlib>
#include <cxxabi.h>
#include <memory>
#include <sstream>
#include <typeinfo>

namespace ns3::rfc5681::lab
{
namespace
{

std::string
NameOf(const std::type_info& type)
{
    const std::unique_ptr<char, decltype(&std::free)> name(
        abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr),
        &std::free);
    return name ? name.get() : "";
}

const ReadableSource*
AsReadable(const Ptr<const TraceSourceAccessor>& source)
{
    return dynamic_cast<const ReadableSource*>(PeekPointer(source));
}

} // namespace

Watch::Watch(std::string name)
    : m_name(std::move(name))
{
}

std::list<Watch>
Watch::AllOf(const Record& run)
{
    std::list<Watch> watches;
    std::istringstream names(run.Text("watch"));
    for (std::string name; std::getline(names, name, ',');)
    {
        watches.emplace_back(name);
    }
    return watches;
}

void
Watch::Follow(Ptr<Object> algorithm)
{
    if (!m_algorithm)
    {
        m_source = algorithm->GetInstanceTypeId().LookupTraceSourceByName(m_name);
        if (m_source && AsReadable(m_source) == nullptr)
        {
            m_sink = SinkFor(*m_source);
        }
    }
    m_algorithm = algorithm;
    if (m_sink)
    {
        m_source->ConnectWithoutContext(PeekPointer(algorithm), *m_sink);
    }
}

std::optional<double>
Watch::Read() const
{
    const ReadableSource* readable = AsReadable(m_source);
    return readable != nullptr ? readable->Read(*m_algorithm) : m_heard;
}

void
Watch::PrintSample(std::size_t flow, const Time& time, std::optional<double> value) const
{
    if (value)
    {
        Print("watch", flow, m_name, time.GetSeconds(), *value);
    }
    else if (m_sink)
    {
        Print("watch", flow, m_name, time.GetSeconds(), "initial");
    }
}

void
Watch::PrintInitial(std::size_t flow) const
{
    if (m_initial)
    {
        Print("watch_initial", flow, m_name, *m_initial);
    }
}

void
Watch::PrintSources(const std::string& owner, TypeId type)
{
    Watch trial("");
    for (; type.GetParent() != type; type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            const TypeId::TraceSourceInformation source = type.GetTraceSource(i);
            Print("source",
                  owner,
                  source.name,
                  AsReadable(source.accessor) != nullptr ||
                      (source.accessor && trial.SinkFor(*source.accessor)));
        }
    }
}

template <typename Value>
void
Watch::OnChange(Value before, Value value)
{
    // A trace source tells its first value only when that changes.
    if (!m_heard)
    {
        m_initial = AsNumber(before);
    }
    m_heard = AsNumber(value);
}

// ns-3 aborts on a callback of the wrong type, and the signature that a TypeId states is only a
// comment. The accessor is a template, so its own name has the true type.
template <typename... Values>
std::optional<CallbackBase>
Watch::SinkAmong(const std::string& accessor)
{
    std::optional<CallbackBase> sink;
    const auto offer = [&](const std::type_info& traced, const CallbackBase& callback) {
        if (accessor.find(NameOf(traced)) != std::string::npos)
        {
            sink = callback;
        }
    };
    (offer(typeid(TracedValue<Values>), MakeCallback(&Watch::OnChange<Values>, this)), ...);
    return sink;
}

std::optional<CallbackBase>
Watch::SinkFor(const TraceSourceAccessor& source)
{
    return SinkAmong<bool,
                     int8_t,
                     uint8_t,
                     int16_t,
                     uint16_t,
                     int32_t,
                     uint32_t,
                     int64_t,
                     uint64_t,
                     float,
                     double,
                     Time,
                     DataRate,
                     TcpBbrBase::State,
                     TcpSocketState::TcpCongState_t>(NameOf(typeid(source)));
}

} // namespace ns3::rfc5681::lab

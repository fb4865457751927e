// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WATCH_H
#define TCP_RFC5681_LAB_WATCH_H

#include "ns3/object.h"
#include "ns3/trace-source-accessor.h"

#include <optional>
#include <string>

namespace ns3::rfc5681::lab
{

/// Follows a trace source of one flow's algorithm, if it has one of that name that holds a number.
class Watch
{
  public:
    Watch(std::size_t flow, std::string name);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

    /// Takes the algorithm of each new connection.
    void Follow(Ptr<Object> algorithm);

    void PrintSample() const;

    /// Prints the name of each trace source of that type, and whether it can be followed.
    static void PrintSources(const std::string& owner, TypeId type);

  private:
    template <typename Value>
    void OnChange(Value before, Value value);

    /// A callback that fits the source, if its value has a type that is known here.
    std::optional<CallbackBase> SinkFor(const TraceSourceAccessor& source);

    template <typename... Values>
    std::optional<CallbackBase> SinkAmong(const std::string& accessor);

    std::size_t m_flow;
    std::string m_name;
    Ptr<Object> m_algorithm; //!< The latest.
    Ptr<const TraceSourceAccessor> m_source;
    std::optional<CallbackBase> m_sink;
    std::optional<double> m_heard;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WATCH_H

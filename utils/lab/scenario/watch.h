// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WATCH_H
#define TCP_RFC5681_LAB_WATCH_H

#include "records.h"

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/trace-source-accessor.h"

#include <list>
#include <optional>
#include <string>

namespace ns3::rfc5681::lab
{

/// Follows a trace source of one flow's algorithm, if it has one of that name that holds a number.
class Watch
{
  public:
    explicit Watch(std::string name);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

    /// One for each source that the run names.
    static std::list<Watch> AllOf(const Record& run);

    /// Takes the algorithm of each new connection.
    void Follow(Ptr<Object> algorithm);

    /// Its value now, or nothing while it has yet to tell one.
    std::optional<double> Read() const;

    /// Prints what Read() gave at that time.
    void PrintSample(std::size_t flow, const Time& time, std::optional<double> value) const;

    /// Prints the value of the samples that had none, if the source has told it since.
    void PrintInitial(std::size_t flow) const;

    /// Prints the name of each trace source of that type, and whether it can be followed.
    static void PrintSources(const std::string& owner, TypeId type);

  private:
    template <typename Value>
    void OnChange(Value before, Value value);

    /// A callback that fits the source, if its value has a type that is known here.
    std::optional<CallbackBase> SinkFor(const TraceSourceAccessor& source);

    template <typename... Values>
    std::optional<CallbackBase> SinkAmong(const std::string& accessor);

    std::string m_name;
    Ptr<Object> m_algorithm; //!< The latest.
    Ptr<const TraceSourceAccessor> m_source;
    std::optional<CallbackBase> m_sink;
    std::optional<double> m_initial;
    std::optional<double> m_heard;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WATCH_H

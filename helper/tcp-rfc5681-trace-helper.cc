// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-trace-helper.h"

#include "../model/base/messages.h"
#include "tcp-rfc5681-connection-log.h"
#include "tcp-rfc5681-rank.h"
#include "tcp-rfc5681-watch.h"

#include "ns3/tcp-l4-protocol.h"

#include <cerrno>
#include <cstring>
#include <map>
#include <utility>

namespace ns3
{
namespace
{

using rfc5681::Refuse;
using File = std::shared_ptr<rfc5681::TraceFile>;

/// The files of this simulation. It closes them even if the script never calls Destroy().
class OpenFiles
{
  public:
    static File Get(const std::string& path, const Time& interval)
    {
        static OpenFiles open;
        File& file = open.m_files[path];
        if (!file)
        {
            file = std::make_shared<rfc5681::TraceFile>();
            file->interval = interval;
            file->stream.open(path);
            if (!file->stream)
            {
                Refuse("cannot write \"" + path + "\": " + std::strerror(errno) + ".");
            }
            rfc5681::ConnectionLog::WriteHeader(file->stream);
            Simulator::ScheduleDestroy(&OpenFiles::CloseAll, &open);
        }
        if (file->interval != interval)
        {
            Refuse("\"" + path + "\" is already written with another interval.");
        }
        return file;
    }

    ~OpenFiles()
    {
        CloseAll();
    }

  private:
    void CloseAll()
    {
        for (const auto& [path, file] : std::exchange(m_files, {}))
        {
            rfc5681::ConnectionLog::WriteLastSamples(*file);
            file->stream.close();
            if (!file->stream)
            {
                Refuse("\"" + path + "\" is incomplete: writing it failed.");
            }
        }
    }

    std::map<std::string, File> m_files;
};

} // namespace

void
rfc5681::TraceInto(Ptr<Node> node, const std::string& path, const Time& interval)
{
    WatchSyns(node,
              [file = OpenFiles::Get(path, interval)](Ptr<TcpSocketBase> socket, const Segment&) {
                  ConnectionLog::Follow(socket, file);
              });
}

void
TcpRfc5681TraceHelper::SetInterval(const Time& interval)
{
    if (interval.IsStrictlyNegative())
    {
        Refuse("the trace's interval cannot be negative.");
    }
    m_interval = interval;
}

void
TcpRfc5681TraceHelper::Install(const NodeContainer& nodes, const std::string& prefix) const
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!(*node)->GetObject<TcpL4Protocol>())
        {
            Refuse("node " + std::to_string((*node)->GetId()) +
                   " has no TCP to trace. Install its Internet stack first.");
        }
    }
    const std::string path = prefix + rfc5681::RankSuffix() + ".csv";
    OpenFiles::Get(path, m_interval); // With no nodes, there is still a file.
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        rfc5681::TraceInto(*node, path, m_interval);
    }
}

} // namespace ns3

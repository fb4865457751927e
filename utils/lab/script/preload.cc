// SPDX-License-Identifier: GPL-2.0-only

// The library that `tcp-rfc5681-lab script` preloads into a user's program. TCP_RFC5681_LAB_SCRIPT
// names a folder. Its file "input" holds a "run" record, a "flow" record for the TCP, and a "load"
// record for each shared library. Each simulation adds its records to the file "output".

#include "../../../helper/tcp-rfc5681-rank.h"
#include "../../../helper/tcp-rfc5681-watch.h"
#include "../../../model/sim/four-tuple.h"
#include "end.h"
#include "forced-run.h"
#include "forced-tcp.h"

#include <csignal>
#include <deque>
#include <dlfcn.h>
#include <filesystem>
#include <fstream>
#include <link.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <unordered_map>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr double MOST_SAMPLES = 2e6;

/// Leads from a socket to the end that it is now.
class Followed : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::TcpRfc5681LabFollowed").SetParent<Object>().SetGroupName("TcpRfc5681");
        return tid;
    }

    End* end{nullptr};
};

/// What is known of one simulation. It is never freed, since a socket may call it at any later
/// time.
struct Simulation
{
    explicit Simulation(const std::vector<Record>& input)
        : run(input.at(0)),
          tcp(input.at(1)),
          trial(run.Count("trial") != 0)
    {
    }

    void OnSyn(Ptr<TcpSocketBase> socket, const Segment& syn);
    void OnData(const TcpSocketBase& sender) const;
    void PrintFlows();

    Record run;
    ForcedTcp tcp;
    bool trial; //!< Whether to stop at the first data, when the TCP is known to take effect.
    std::deque<End> ends;
    std::unordered_map<FourTuple, End*, FourTuple::Hash> openers;
};

void
Simulation::OnSyn(Ptr<TcpSocketBase> socket, const Segment& syn)
{
    Ptr<Followed> followed = socket->GetObject<Followed>();
    if (!followed)
    {
        followed = CreateObject<Followed>();
        socket->AggregateObject(followed);
    }
    else if (!followed->end->IsClosed())
    {
        return;
    }
    tcp.CheckSocket(*socket);
    const TcpFields fields{SequenceNumber32(syn.seq), SequenceNumber32(syn.ack), 0, syn.flags};
    End& end =
        ends.emplace_back(socket, fields, run, [this](const auto& sender) { OnData(sender); });
    followed->end = &end;
    Address near;
    Address far;
    socket->GetSockName(near);
    socket->GetPeerName(far);
    if (const auto opener = openers.find(FourTuple::Of(far, near)); opener != openers.end())
    {
        end.Answer(*opener->second);
    }
    if (!syn.Has(TcpHeader::ACK))
    {
        openers[FourTuple::Of(near, far)] = &end;
    }
}

void
Simulation::OnData(const TcpSocketBase& sender) const
{
    tcp.CheckAlgorithm(sender);
    if (trial)
    {
        Print("data");
        Output().flush();
        std::_Exit(0);
    }
}

void
Simulation::PrintFlows()
{
    const Ticks now = Simulator::Now().GetTimeStep();
    Ticks first = now;
    Ticks last = 0;
    double allLengths = 0;
    std::vector<End*> flows;
    for (End& end : ends)
    {
        if (end.IsFlow())
        {
            flows.push_back(&end);
            first = std::min(first, end.Begin());
            last = std::max(last, end.Finish(now));
            allLengths += static_cast<double>(end.Finish(now) - end.Begin());
        }
    }
    const Ticks asked = run.Duration("sample").GetTimeStep();
    if (asked > 0 && allLengths > MOST_SAMPLES * static_cast<double>(asked))
    {
        RefuseRequest("--sample is too short for this script. Accepted: two million samples a run");
    }
    for (std::size_t i = 0; i < flows.size(); ++i)
    {
        flows[i]->Print(i, now, {asked > 0 ? asked : History::IntervalFor(last - first), last});
    }
}

/// Names a file of the running program, so that the lab can tell when one has changed.
int
PrintPart(dl_phdr_info* part, std::size_t /* size */, void* /* data */)
{
    std::error_code none;
    const char* name = *part->dlpi_name != 0 ? part->dlpi_name : "/proc/self/exe";
    if (const auto path = std::filesystem::canonical(name, none); !none)
    {
        Print("part", path.native());
    }
    return 0;
}

/// \return why one of the user's libraries cannot be loaded, or nothing
std::string
Load(const std::vector<Record>& input)
{
    for (const Record& record : input)
    {
        if (record.Kind() == "load" &&
            dlopen(record.Text("path").c_str(), RTLD_NOW | RTLD_GLOBAL) == nullptr)
        {
            return dlerror();
        }
    }
    return "";
}

class Watcher : public SimulationWatcher
{
  public:
    Watcher(const std::string& folder, const std::vector<Record>& input)
        : m_file(Open(folder + "/output"))
    {
        const bool alone = flock(fileno(m_file), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
        Output().precision(12);
        Print("simulation");
        Print("version", "ns-3", TCP_RFC5681_NS3_VERSION);
        Print("version", "tcp-rfc5681", TCP_RFC5681_VERSION);
        if (!alone || IsDistributed())
        {
            RefuseRequest("the lab cannot measure MPI, or several simulations at the same time");
        }
        if (const std::string error = Load(input); !error.empty())
        {
            RefuseRequest("--load: " + error);
        }
        dl_iterate_phdr(&PrintPart, nullptr);
        static auto* const ALL = new std::deque<Simulation>;
        m_simulation = &ALL->emplace_back(input);
    }

    void OnStack(Ptr<Node> node) override
    {
        ForceRun(m_simulation->run.Count("seed")); // Config::Reset() undoes it.
        m_simulation->tcp.Install(*node);
        WatchSyns(node, [simulation = m_simulation](Ptr<TcpSocketBase> socket, const Segment& syn) {
            simulation->OnSyn(socket, syn);
        });
    }

    void OnEnd() override
    {
        m_simulation->PrintFlows();
        PrintRandomness();
        // A script that calls exit() gets here in the middle of its simulation.
        Print("end", Simulator::IsFinished());
        if (!Output().flush())
        {
            Refuse("the lab's measurements could not be written to its temporary folder");
        }
        flock(fileno(m_file), LOCK_UN);
    }

  private:
    static std::FILE* Open(const std::string& path)
    {
        static std::FILE* const OUTPUT = std::fopen(path.c_str(), "ae");
        if (OUTPUT == nullptr)
        {
            Refuse("cannot write " + path);
        }
        PrintTo(OUTPUT);
        return OUTPUT;
    }

    std::FILE* m_file;
    Simulation* m_simulation;
};

const struct Registration
{
    Registration()
    {
        const char* folder = std::getenv("TCP_RFC5681_LAB_SCRIPT");
        std::ifstream file(folder != nullptr ? std::string(folder) + "/input" : "");
        std::vector<Record> input;
        for (std::string line; std::getline(file, line);)
        {
            input.emplace_back(line);
        }
        if (!input.empty())
        {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            Load(input); // The script's arguments may name their types. An error is told later.
            ForceRun(input[0].Count("seed"));
            WatchSimulations([path = std::string(folder), input] {
                return std::make_unique<Watcher>(path, input);
            });
        }
    }
} REGISTRATION;

} // namespace
} // namespace ns3::rfc5681::lab

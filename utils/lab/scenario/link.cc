// SPDX-License-Identifier: GPL-2.0-only

#include "link.h"

#include "error-models.h"
#include "streams.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

/// With a trace, the device must add no time of its own.
constexpr uint64_t TRACE_RATE = 10'000'000'000'000;

void
Link::Configure(const Record& link, std::size_t number, Time warmup)
{
    for (const std::size_t direction : {0, 1})
    {
        m_directions.emplace_back(link, GetDevice(direction), 2 * number + direction);
    }
    for (const double direction : link.Numbers("watch"))
    {
        m_directions.at(static_cast<std::size_t>(direction)).Watch(warmup);
    }
    GetPointToPointDevice(1)->SetDataRate(DataRate(link.Count("return_rate")));
    if (std::vector<double> trace = link.Numbers("trace"); !trace.empty())
    {
        GetPointToPointDevice(0)->SetDataRate(DataRate(TRACE_RATE));
        m_directions.front().FollowTrace(std::move(trace));
    }
    m_variation = link.Number("variation");
    if (m_variation > 0)
    {
        m_variationStream = CreateStream(number, LINK_DELAY);
    }
    m_steady = m_variation == 0 && link.Text("delay_steps").empty();
    if (!m_steady)
    {
        m_presentDelay = GetDelay();
        SetAttribute("Delay", TimeValue(Time()));
    }
    AddLoss(link, number);
    ScheduleChanges(link);
}

std::deque<Bottleneck>&
Link::Directions()
{
    return m_directions;
}

bool
Link::TransmitStart(Ptr<const Packet> packet, Ptr<PointToPointNetDevice> source, Time txTime)
{
    if (!m_up)
    {
        return true;
    }
    if (!m_steady)
    {
        const bool forward = source == GetSource(0);
        const double extra =
            forward && m_variationStream ? m_variation * m_variationStream->GetValue() : 0;
        Time& arrival = m_lastArrival[forward ? 0 : 1];
        arrival = Max(arrival, Simulator::Now() + txTime + m_presentDelay + Seconds(extra));
        txTime = arrival - Simulator::Now();
    }
    return PointToPointChannel::TransmitStart(packet, source, txTime);
}

void
Link::AddLoss(const Record& link, std::size_t number)
{
    const GilbertElliott::State good{link.Number("loss"), link.Number("burst_enter")};
    const GilbertElliott::State bad{link.Number("burst_density"), link.Number("burst_leave")};
    const Ptr<PointToPointNetDevice> end = GetPointToPointDevice(1);
    if (good.leave > 0)
    {
        end->SetReceiveErrorModel(
            CreateObject<GilbertElliott>(good, bad, CreateStream(number, LINK_LOSS)));
    }
    else if (good.loss > 0)
    {
        end->SetReceiveErrorModel(CreatePacketLoss(good.loss, CreateStream(number, LINK_LOSS)));
    }
}

void
Link::ScheduleChanges(const Record& link)
{
    const auto forEachPair = [&](const std::string& key, const auto& action) {
        const std::vector<double> numbers = link.Numbers(key);
        for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
        {
            action(Seconds(numbers[i]), numbers[i + 1]);
        }
    };
    forEachPair("rate_steps", [this](Time time, double rate) {
        Simulator::Schedule(time,
                            &PointToPointNetDevice::SetDataRate,
                            GetPointToPointDevice(0),
                            DataRate(static_cast<uint64_t>(rate)));
    });
    forEachPair("delay_steps", [this](Time time, double delay) {
        Simulator::Schedule(time, &Link::SetPresentDelay, this, Seconds(delay));
    });
    forEachPair("outages", [this](Time begin, double end) {
        Simulator::Schedule(begin, &Link::SetUp, this, false);
        Simulator::Schedule(Seconds(end), &Link::SetUp, this, true);
    });
}

void
Link::SetUp(bool up)
{
    m_up = up;
    for (Bottleneck& direction : m_directions)
    {
        direction.SetUp(up);
    }
}

void
Link::SetPresentDelay(Time delay)
{
    m_presentDelay = delay;
}

} // namespace ns3::rfc5681::lab

// SPDX-License-Identifier: GPL-2.0-only

#include "wire.h"

#include "way.h"

#include <algorithm>

namespace ns3::rfc5681::lab
{

/// With a trace, the wire must add no time of its own.
constexpr uint64_t TRACE_RATE = 10'000'000'000'000;

Wire::Wire(const Record& link, std::size_t number)
    : m_transmitter(link.Count(number % 2 == 0 ? "rate" : "return_rate")),
      m_delay(link.Duration("delay").GetTimeStep())
{
    const bool forward = number % 2 == 0;
    ListChanges(link, forward);
    if (!forward)
    {
        return;
    }
    if (!link.Text("trace").empty())
    {
        m_transmitter.SetRate(TRACE_RATE);
    }
    m_variation = link.Number("variation");
    if (m_variation > 0)
    {
        m_variationStream = CreateStream(number / 2, LINK_DELAY);
    }
    m_state = {link.Number("loss"), link.Number("burst_enter")};
    if (m_state.leave > 0)
    {
        m_otherState = {link.Number("burst_density"), link.Number("burst_leave")};
    }
    if (m_state.loss > 0 || m_state.leave > 0)
    {
        m_lossStream = CreateStream(number / 2, LINK_LOSS);
    }
}

void
Wire::ListChanges(const Record& link, bool forward)
{
    const auto forEachPair = [&](const std::string& key, const auto& action) {
        const std::vector<double> numbers = link.Numbers(key);
        for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
        {
            action(numbers[i], numbers[i + 1]);
        }
    };
    const auto add = [this](double time, Change::Kind kind, double value) {
        m_changes.push_back({Seconds(time).GetTimeStep(), kind, value});
    };
    if (forward)
    {
        forEachPair("rate_steps", [&](double time, double rate) { add(time, Change::RATE, rate); });
    }
    forEachPair("delay_steps", [&](double time, double delay) { add(time, Change::DELAY, delay); });
    forEachPair("outages", [&](double begin, double end) {
        add(begin, Change::UP, 0);
        add(end, Change::UP, 1);
    });
    std::stable_sort(m_changes.begin(), m_changes.end(), [](const Change& a, const Change& b) {
        return a.time < b.time;
    });
    std::reverse(m_changes.begin(), m_changes.end());
}

Ticks
Wire::LeastDelay() const
{
    Ticks least = m_delay;
    for (const Change& change : m_changes)
    {
        if (change.kind == Change::DELAY)
        {
            least = std::min(least, Seconds(change.value).GetTimeStep());
        }
    }
    return least;
}

void
Wire::Apply(const Change& change)
{
    switch (change.kind)
    {
    case Change::RATE:
        m_transmitter.SetRate(static_cast<uint64_t>(change.value));
        break;
    case Change::DELAY:
        m_delay = Seconds(change.value).GetTimeStep();
        break;
    case Change::UP:
        m_up = change.value != 0;
        break;
    }
}

Ticks
Wire::Carry(Frame& frame, Ticks start, Ticks now)
{
    for (; !m_changes.empty() && m_changes.back().time <= start; m_changes.pop_back())
    {
        Apply(m_changes.back());
    }
    const Ticks sent = m_transmitter.Send(frame.size, start);
    if (m_up)
    {
        const Ticks extra = m_variationStream
                                ? Seconds(m_variation * m_variationStream->GetValue()).GetTimeStep()
                                : 0;
        m_lastArrival = std::max(m_lastArrival, sent + m_delay + extra);
        if (!m_lossStream || !Loses())
        {
            frame.way->Forward(frame, m_lastArrival, now);
        }
    }
    return sent;
}

bool
Wire::Loses()
{
    if (m_state.leave > 0 && m_lossStream->GetValue() < m_state.leave)
    {
        std::swap(m_state, m_otherState);
    }
    return m_lossStream->GetValue() < m_state.loss;
}

} // namespace ns3::rfc5681::lab

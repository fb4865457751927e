// SPDX-License-Identifier: GPL-2.0-only

#include "packed.h"

#include <cstring>

namespace ns3::rfc5681::audit
{
namespace
{

/// Lists the fields of a flow once, for writing and for reading.
template <typename Flow, typename Codec>
void
Visit(Flow& flow, Codec& codec)
{
    const auto number = [&](auto& value) { codec.Number(value); };
    const auto real = [&](auto& value) { codec.Real(value); };
    const auto text = [&](auto& value) { codec.Text(value); };
    const auto finding = [&](auto& found) {
        number(found.clause);
        codec.Row(found.requirement);
        number(found.verdict);
        number(found.checks);
        number(found.failures);
        number(found.tolerated);
        text(found.reason);
        text(found.reliedOn);
        codec.List(found.evidence, [&](auto& evidence) {
            codec.List(evidence.frames, number);
            codec.List(evidence.times, real);
            number(evidence.frame);
            for (auto* value : {&evidence.time, &evidence.allowed, &evidence.seen})
            {
                real(*value);
            }
            for (auto* value :
                 {&evidence.unit, &evidence.message, &evidence.permittedBy, &evidence.practice})
            {
                text(*value);
            }
        });
    };
    number(flow.id);
    codec.List(flow.sender, number);
    codec.List(flow.receiver, number);
    text(flow.standard);
    text(flow.vantage);
    real(flow.start);
    number(flow.packets);
    number(flow.bytes);
    number(flow.smss);
    codec.List(flow.assumptions, text);
    for (auto& clause : flow.clauses)
    {
        finding(clause);
    }
    codec.List(flow.requirements, finding);
    for (const CountName& count : COUNT_NAMES)
    {
        codec.Count(flow.counts.*count.member);
    }
}

} // namespace

class PackedFlows::Writer
{
  public:
    PackedFlows& store;
    std::string bytes{};

    void Number(char value)
    {
        Number(static_cast<unsigned char>(value));
    }

    template <typename T>
    void Number(T value)
    {
        auto rest = static_cast<uint64_t>(value);
        for (; rest >= 0x80; rest >>= 7)
        {
            bytes += static_cast<char>(rest | 0x80);
        }
        bytes += static_cast<char>(rest);
    }

    void Real(double value)
    {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
    }

    void Text(const std::string& text)
    {
        const auto [entry, added] = store.m_textIndex.try_emplace(text, store.m_texts.size());
        if (added)
        {
            store.m_texts.push_back(text);
        }
        Number(entry->second);
    }

    void Row(const TcpRfc5681Requirement* row)
    {
        Number(row == nullptr ? 0 : row - TcpRfc5681Requirement::All().data() + 1);
    }

    void Count(const std::optional<uint64_t>& count)
    {
        Number(count ? *count + 1 : 0);
    }

    template <typename Items, typename Each>
    void List(const Items& items, Each each)
    {
        Number(items.size());
        for (const auto& item : items)
        {
            each(item);
        }
    }
};

class PackedFlows::Reader
{
  public:
    const PackedFlows& store;
    const char* at;

    template <typename T>
    void Number(T& value)
    {
        value = static_cast<T>(Next());
    }

    void Real(double& value)
    {
        std::memcpy(&value, at, sizeof(value));
        at += sizeof(value);
    }

    void Text(std::string& text)
    {
        text = store.m_texts[Next()];
    }

    void Row(const TcpRfc5681Requirement*& row)
    {
        const uint64_t index = Next();
        row = index == 0 ? nullptr : &TcpRfc5681Requirement::All()[index - 1];
    }

    void Count(std::optional<uint64_t>& count)
    {
        const uint64_t stored = Next();
        count = stored == 0 ? std::nullopt : std::optional(stored - 1);
    }

    template <typename Items, typename Each>
    void List(Items& items, Each each)
    {
        items.resize(Next());
        for (auto& item : items)
        {
            each(item);
        }
    }

  private:
    uint64_t Next()
    {
        uint64_t value = 0;
        for (int shift = 0;; shift += 7)
        {
            const auto byte = static_cast<uint8_t>(*at++);
            value |= uint64_t{byte & 0x7fU} << shift;
            if (byte < 0x80)
            {
                return value;
            }
        }
    }
};

void
PackedFlows::Add(const Report::Flow& flow)
{
    Writer writer{*this};
    Visit(flow, writer);
    m_flows.push_back(writer.bytes); // A copy has no spare capacity.
}

std::vector<Report::Flow>
PackedFlows::Unpack() const
{
    std::vector<Report::Flow> flows(m_flows.size());
    for (std::size_t i = 0; i < flows.size(); ++i)
    {
        Reader reader{*this, m_flows[i].data()};
        Visit(flows[i], reader);
    }
    return flows;
}

} // namespace ns3::rfc5681::audit

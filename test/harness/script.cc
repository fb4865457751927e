// SPDX-License-Identifier: GPL-2.0-only

#include "script.h"

#include "script-peer.h"

#include <algorithm>

namespace ns3::rfc5681::test::script
{
namespace
{

/// Steps through every combination of the choices that a script makes, one for each run.
class Variants
{
  public:
    size_t Choose(const std::vector<std::string>& among)
    {
        if (m_next == m_choices.size())
        {
            m_choices.emplace_back(0, among.size());
        }
        const size_t chosen = m_choices[m_next++].first;
        m_names += " [" + Words(among[chosen], {}).Rest();
        m_names.back() = ']';
        return chosen;
    }

    bool Advance()
    {
        m_next = 0;
        m_names.clear();
        while (!m_choices.empty() && ++m_choices.back().first == m_choices.back().second)
        {
            m_choices.pop_back();
        }
        return !m_choices.empty();
    }

    const std::string& Names() const
    {
        return m_names;
    }

  private:
    std::vector<std::pair<size_t, size_t>> m_choices; //!< Which, and of how many.
    size_t m_next = 0;
    std::string m_names;
};

/// One run of a script.
class Player
{
  public:
    Player(Tcp tcp, Variants& variants)
        : m_tcp(tcp),
          m_variants(variants)
    {
    }

    void Line(const std::string& line)
    {
        for (size_t at = 0; at < line.size();)
        {
            Words rest(line.substr(at), m_variables);
            if (rest.Take("either"))
            {
                const std::vector<std::string> among = Split(rest.Rest(), '|');
                Line(among[m_variants.Choose(among)]);
                return;
            }
            if (rest.Take("for"))
            {
                For(rest);
                return;
            }
            const size_t end = std::min(line.find(';', at), line.size());
            Statement(line.substr(at, end - at));
            at = end + 1;
        }
    }

    /// A segment that nobody expected fails the line that caused it.
    void EndOfLine(bool nextExpects)
    {
        if (m_peer && !nextExpects)
        {
            m_peer->ExpectNothing();
        }
    }

    /// The clauses that the auditor says the socket broke.
    std::string Faults() const
    {
        return m_audited && m_peer ? m_peer->Local().Faults() : "";
    }

  private:
    void For(Words& words)
    {
        const std::string name = words.Next();
        const int64_t first = words.Number();
        const int64_t last = words.Number();
        const int64_t step = words.Take("by") ? words.Number() : m_variables["S"];
        if (!words.Take("do") || first > last || step <= 0)
        {
            throw std::invalid_argument("a loop needs a range and 'do'");
        }
        const std::string body = words.Rest();
        for (int64_t value = first; value <= last; value += step)
        {
            m_variables[name] = value;
            try
            {
                Line(body);
            }
            catch (const Mismatch& mismatch)
            {
                throw Mismatch(name + " = " + std::to_string(value) + ": " + mismatch.what());
            }
        }
    }

    void Statement(const std::string& text)
    {
        Words words(text, m_variables);
        if (!words.Empty() && words.Peek()[0] == '+')
        {
            Event().Wait(static_cast<double>(words.Number()));
        }
        if (words.Empty())
        {
            return;
        }
        const std::string verb = words.Next();
        if (!SetUp(verb, words) && !Packets(verb, words) && !Application(verb, words))
        {
            Check(verb, words);
        }
        if (!words.Empty())
        {
            throw std::invalid_argument("'" + words.Next() + "' is left over");
        }
    }

    Peer& ThePeer()
    {
        if (!m_peer)
        {
            throw std::invalid_argument("there is no socket yet");
        }
        return *m_peer;
    }

    /// Something is about to happen to the socket, so all that came before must be accounted for.
    Peer& Event()
    {
        ThePeer().ExpectNothing();
        m_firstDecision = m_peer->Local().Seen().decisions.size();
        return *m_peer;
    }

    bool SetUp(const std::string& verb, Words& words)
    {
        if (verb == "set" && !m_peer)
        {
            while (!words.Empty())
            {
                Set(Split(words.Next(), '='));
            }
        }
        else if (verb == "let")
        {
            const std::string name = words.Next();
            m_variables[name] = words.Number();
        }
        else if (verb == "connect" || verb == "listen")
        {
            const bool ipv6 = m_variants.Choose({"IPv4", "IPv6"}) == 1;
            m_variables["H"] = ipv6 ? 60 : 40;
            m_settings["SegmentSize"] = std::to_string(m_variables["S"]);
            m_peer = std::make_unique<Peer>(ipv6, m_tcp, m_settings);
            if (m_audited)
            {
                m_peer->Local().Audit();
            }
            verb == "connect" ? m_peer->Local().Connect() : m_peer->Local().Listen();
            Peer::Settle();
        }
        else if (verb == "open")
        {
            Open(ParsePattern(words));
        }
        else if (verb == "grow")
        {
            Grow(words.Number());
        }
        else if (verb == "unaudited" && !m_peer)
        {
            m_audited = false;
        }
        else
        {
            return false;
        }
        return true;
    }

    void Set(const std::vector<std::string>& nameAndValue)
    {
        m_settings[nameAndValue.at(0)] = nameAndValue.at(1);
        if (nameAndValue[0] == "SegmentSize")
        {
            m_variables["S"] = std::stoll(nameAndValue[1]);
        }
    }

    void Open(Pattern syn)
    {
        syn.given.syn = 1;
        if (!syn.given.mss && !syn.absent.mss)
        {
            syn.given.mss = m_variables["S"] + (syn.given.tsVal ? 12 : 0);
        }
        Pattern ack;
        ack.given.win = syn.given.win.value_or(60000) >> syn.given.ws.value_or(0);
        const bool active = m_variants.Choose({"active open", "passive open"}) == 0;
        Line(active ? "connect" : "listen");
        if (active)
        {
            m_peer->Take();
            m_peer->Wait(100);
            syn.given.ack = 0;
            m_peer->Send(syn);
            Line("> ack 0");
            if (syn.given.ws)
            {
                m_peer->Send(ack); // the first window that is scaled
            }
        }
        else
        {
            syn.given.cwr = syn.given.ece;
            m_peer->Send(syn);
            m_peer->Take();
            m_peer->Wait(100);
            m_peer->Send(ack);
        }
        Line("connected 1");
    }

    void Grow(int64_t segments)
    {
        const int64_t smss = m_variables["S"];
        int64_t sent = 0;
        for (int64_t have = ThePeer().Local().Seen().cwnd / smss; have > 0 && have < segments;)
        {
            const int64_t more = std::min(have, segments - have);
            Line("write " + std::to_string(more) + "*S; > anything; +100");
            for (int64_t i = 0; i < more; ++i)
            {
                Line("< ack " + std::to_string(++sent) + "*S");
            }
            have += more;
        }
        Line("flight 0; cwnd " + std::to_string(segments) + "*S");
        m_peer->Renumber();
    }

    bool Packets(const std::string& verb, Words& words)
    {
        if (verb == "<")
        {
            Event().Send(ParsePattern(words));
        }
        else if (verb == "too-big")
        {
            const int64_t mtu = words.Number();
            Event().SendTooBig(mtu, words.Number());
        }
        else if (verb != ">")
        {
            return false;
        }
        else if (words.Take("anything"))
        {
            ThePeer().Discard();
        }
        else if (words.Take("maybe"))
        {
            ThePeer().Allow(ParsePattern(words));
        }
        else
        {
            Expect(ParsePattern(words));
        }
        return true;
    }

    void Expect(const Pattern& pattern)
    {
        for (int64_t i = 0; i < pattern.times; ++i)
        {
            Pattern piece = pattern;
            for (; piece.given.length > m_variables["S"]; piece.given.length -= m_variables["S"])
            {
                Pattern full = piece;
                full.given.length = m_variables["S"];
                ThePeer().Expect(full);
                *piece.given.seq += m_variables["S"];
            }
            ThePeer().Expect(piece);
        }
    }

    bool Application(const std::string& verb, Words& words)
    {
        if (verb == "write")
        {
            Event().Local().Write(words.Number());
        }
        else if (verb == "read")
        {
            Event().Local().Read(words.Number());
        }
        else if (verb == "stop-reading" || verb == "keep-reading")
        {
            Event().Local().KeepReading(verb == "keep-reading");
        }
        else if (verb == "close")
        {
            Event().Local().Close();
        }
        else if (verb == "shutdown")
        {
            Event().Local().ShutdownSend();
        }
        else
        {
            return false;
        }
        Peer::Settle();
        return true;
    }

    void Check(const std::string& verb, Words& words)
    {
        const Observed& seen = ThePeer().Local().Seen();
        if (verb == "state")
        {
            if (words.Next() != seen.state)
            {
                throw Mismatch("the state is " + seen.state);
            }
            return;
        }
        if (verb == "decided" || verb == "undecided")
        {
            CheckDecision(verb == "decided", words);
            return;
        }
        const int64_t actual = Quantity(verb);
        const bool less = words.Take("<=");
        const bool more = words.Take(">=");
        const int64_t bound = words.Number();
        if ((actual < bound && !less) || (actual > bound && !more) || actual < 0)
        {
            throw Mismatch(verb + " is " + std::to_string(actual));
        }
    }

    int64_t Quantity(const std::string& name)
    {
        const Observed& seen = m_peer->Local().Seen();
        Words::Variables all{{"cwnd", seen.cwnd},
                             {"ssthresh", seen.ssthresh},
                             {"flight", seen.flight},
                             {"rto", seen.rtoMs},
                             {"received", seen.received},
                             {"sent", seen.sent},
                             {"errno", m_peer->Local().HasErrno() ? 1 : 0},
                             {"sockets", m_peer->Local().Sockets()}};
        for (const char* callback : {"connected", "refused", "closed", "error"})
        {
            all[callback] = seen.told.count(callback) > 0 ? seen.told.at(callback) : 0;
        }
        if (all.count(name) == 0)
        {
            throw std::invalid_argument("'" + name + "' has no meaning here");
        }
        return all[name];
    }

    void CheckDecision(bool wanted, Words& words)
    {
        std::string expected;
        for (int i = 0; wanted && i < 3; ++i)
        {
            expected += words.Next() + " ";
        }
        expected += wanted && !words.Empty() ? std::to_string(words.Number()) + ";" : "";
        const Observed& seen = m_peer->Local().Seen();
        std::string made;
        for (size_t i = m_firstDecision; i < seen.decisions.size(); ++i)
        {
            const Decided& one = seen.decisions[i];
            const int64_t offset = one.kind == "window" ? m_peer->LocalOffset(one.sequence)
                                                        : Peer::PeerOffset(one.sequence);
            made += " " + one.kind + " " + one.cause + " " + one.clause + " ";
            made += std::to_string(offset) + ";";
        }
        const bool found = made.find(" " + expected) != std::string::npos;
        if (m_tcp == Tcp::RFC5681 && found != wanted)
        {
            throw Mismatch("the decisions were:" + (made.empty() ? " none" : made));
        }
    }

    Tcp m_tcp;
    Variants& m_variants;
    Settings m_settings;
    Words::Variables m_variables{{"S", 1000}};
    std::unique_ptr<Peer> m_peer;
    size_t m_firstDecision = 0;
    bool m_audited = m_tcp == Tcp::RFC5681;
};

/// A line without its comment and its note about the stock socket.
std::string
Statements(const std::string& line)
{
    return line.substr(
        0,
        std::min({line.find('#'), line.find(STOCK_DEPARTS), line.find(STOCK_AGREES)}));
}

Outcome
PlayOnce(const std::string& text, Tcp tcp, Variants& variants)
{
    const std::vector<std::string> lines = Split(text, '\n');
    Player player(tcp, variants);
    for (size_t i = 0; i < lines.size(); ++i)
    {
        const auto failed = [&](Outcome::Verdict verdict, const std::exception& error) {
            return Outcome{verdict,
                           lines[i].substr(lines[i].find_first_not_of(' ')),
                           "line " + std::to_string(i) + variants.Names() + ": " + error.what()};
        };
        try
        {
            player.Line(Statements(lines[i]));
            player.EndOfLine(i + 1 < lines.size() && Words(lines[i + 1], {}).Take(">"));
        }
        catch (const Mismatch& error)
        {
            return failed(Outcome::MISMATCH, error);
        }
        catch (const std::exception& error)
        {
            return failed(Outcome::BAD_SCRIPT, error);
        }
    }
    const std::string faults = player.Faults();
    return {faults.empty() ? Outcome::PASSED : Outcome::MISMATCH,
            "the whole exchange",
            "end" + variants.Names() + ": " + faults};
}

std::vector<Script>&
Registry()
{
    static std::vector<Script> scripts;
    return scripts;
}

} // namespace

void
Exchange(Suite& suite, const char* name, const char* text, const char* file, int line)
{
    Registry().push_back({name, text, file, line});
    suite.Add(name, [text, file, line] {
        const Outcome outcome = Play(text);
        if (outcome.verdict != Outcome::PASSED)
        {
            Fail(outcome.message + ", in: " + outcome.line, file, line);
        }
    });
}

const std::vector<Script>&
AllScripts()
{
    return Registry();
}

Outcome
Play(const std::string& text)
{
    Variants variants;
    Outcome outcome;
    do
    {
        outcome = PlayOnce(text, Tcp::RFC5681, variants);
    } while (outcome.verdict == Outcome::PASSED && variants.Advance());
    return outcome;
}

Outcome
PlayToStock(const std::string& text)
{
    Variants variants;
    Outcome outcome;
    RunIsolated([&] { outcome = PlayOnce(text, Tcp::STOCK, variants); });
    return outcome;
}

} // namespace ns3::rfc5681::test::script

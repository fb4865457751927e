// SPDX-License-Identifier: GPL-2.0-only

#include "script-notation.h"

#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace ns3::rfc5681::test::script
{
namespace
{

struct Keyword
{
    const char* name;
    Field WireSegment::*field;
    bool takesNumber;
    bool absentUnlessGiven;
};

constexpr std::array<Keyword, 17> KEYWORDS{{{"syn", &WireSegment::syn, false, true},
                                            {"fin", &WireSegment::fin, false, true},
                                            {"rst", &WireSegment::rst, false, true},
                                            {"psh", &WireSegment::psh, false, false},
                                            {"seq", &WireSegment::seq, true, false},
                                            {"ack", &WireSegment::ack, true, false},
                                            {"win", &WireSegment::win, true, false},
                                            {"ece", &WireSegment::ece, false, true},
                                            {"cwr", &WireSegment::cwr, false, true},
                                            {"ect", &WireSegment::ect, false, true},
                                            {"ce", &WireSegment::ce, false, true},
                                            {"mss", &WireSegment::mss, true, false},
                                            {"ws", &WireSegment::ws, true, false},
                                            {"sackok", &WireSegment::sackOk, false, false},
                                            {"ts", &WireSegment::tsVal, true, false},
                                            {"echo", &WireSegment::tsEcr, true, false},
                                            {"offset", &WireSegment::dataOffset, true, false}}};

const Keyword&
Lookup(const std::string& word)
{
    for (const Keyword& keyword : KEYWORDS)
    {
        if (word == keyword.name)
        {
            return keyword;
        }
    }
    throw std::invalid_argument("a segment has no '" + word + "'");
}

Block
ParseRange(const std::string& text, const Words& words)
{
    const std::vector<std::string> edges = Split(text, ':');
    return {words.Evaluate(edges.at(0)), words.Evaluate(edges.at(1))};
}

} // namespace

Words::Words(const std::string& text, const Variables& variables)
    : m_variables(variables)
{
    std::istringstream stream(text);
    for (std::string word; stream >> word;)
    {
        m_words.push_back(word);
    }
}

bool
Words::Empty() const
{
    return m_next == m_words.size();
}

const std::string&
Words::Peek() const
{
    if (Empty())
    {
        throw std::invalid_argument("the statement ends too soon");
    }
    return m_words[m_next];
}

std::string
Words::Next()
{
    std::string word = Peek();
    ++m_next;
    return word;
}

bool
Words::Take(const std::string& word)
{
    const bool found = !Empty() && Peek() == word;
    m_next += found ? 1 : 0;
    return found;
}

std::string
Words::Rest()
{
    std::string rest;
    while (!Empty())
    {
        rest += Next() + " ";
    }
    return rest;
}

int64_t
Words::Number()
{
    return Evaluate(Next());
}

int64_t
Words::Evaluate(const std::string& expression) const
{
    int64_t sum = 0;
    for (size_t at = 0; at < expression.size();)
    {
        int64_t product = expression[at] == '-' ? -1 : 1;
        at += expression[at] == '-' || expression[at] == '+' ? 1 : 0;
        const size_t end = std::min(expression.find_first_of("+-", at), expression.size());
        for (const std::string& factor : Split(expression.substr(at, end - at), '*'))
        {
            const bool digits = factor.find_first_not_of("0123456789") == std::string::npos;
            if (!digits && m_variables.count(factor) == 0)
            {
                throw std::invalid_argument("'" + factor + "' is no number or variable");
            }
            product *= digits ? std::stoll(factor) : m_variables.at(factor);
        }
        sum += product;
        at = end;
    }
    return sum;
}

Pattern
ParsePattern(Words& words)
{
    Pattern pattern;
    WireSegment& given = pattern.given;
    while (!words.Empty())
    {
        const std::string word = words.Next();
        if (word == "no")
        {
            pattern.absent.*Lookup(words.Next()).field = 1;
        }
        else if (word == "sack")
        {
            for (const std::string& range : Split(words.Next(), ','))
            {
                given.sack.push_back(ParseRange(range, words));
            }
        }
        else if (word == "options")
        {
            for (const std::string& byte : Split(words.Next(), ','))
            {
                given.rawOptions.push_back(static_cast<uint8_t>(words.Evaluate(byte)));
            }
        }
        else if (word[0] == 'x')
        {
            pattern.times = words.Evaluate(word.substr(1));
        }
        else if (word.find(':') != std::string::npos)
        {
            const Block range = ParseRange(word, words);
            given.seq = range.first;
            given.length = range.second - range.first;
        }
        else
        {
            const Keyword& keyword = Lookup(word);
            given.*keyword.field = keyword.takesNumber ? words.Number() : 1;
        }
    }
    return pattern;
}

bool
Matches(const Pattern& pattern, const WireSegment& segment)
{
    for (const Keyword& keyword : KEYWORDS)
    {
        const Field& given = pattern.given.*keyword.field;
        const bool matters = given || keyword.absentUnlessGiven || pattern.absent.*keyword.field;
        if (matters && given != segment.*keyword.field)
        {
            return false;
        }
    }
    return pattern.given.length == segment.length && pattern.given.sack == segment.sack;
}

std::string
Describe(const WireSegment& segment)
{
    std::ostringstream text;
    if (segment.length > 0)
    {
        text << ' ' << *segment.seq << ':' << *segment.seq + segment.length;
    }
    for (const Keyword& keyword : KEYWORDS)
    {
        const Field& field = segment.*keyword.field;
        if (field && (keyword.field != &WireSegment::seq || segment.length == 0))
        {
            text << ' ' << keyword.name
                 << (keyword.takesNumber ? " " + std::to_string(*field) : "");
        }
    }
    const char* separator = " sack ";
    for (const Block& block : segment.sack)
    {
        text << std::exchange(separator, ",") << block.first << ':' << block.second;
    }
    return "<" + text.str().erase(0, 1) + ">";
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);)
    {
        parts.push_back(part);
    }
    return parts;
}

} // namespace ns3::rfc5681::test::script

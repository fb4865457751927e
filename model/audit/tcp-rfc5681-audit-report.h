// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_REPORT_H
#define TCP_RFC5681_AUDIT_REPORT_H

#include "ns3/tcp-rfc5681-clauses.h"

#include <array>
#include <cstdint>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * The auditor's verdict on every clause, for each direction of a connection that carried data.
 */
struct TcpRfc5681AuditReport
{
    /// What the packets say about a clause.
    enum Verdict
    {
        PASS,           //!< The situation arose and the TCP behaved.
        FAIL,           //!< No conforming TCP could have sent these packets.
        NOT_EXERCISED,  //!< The situation never arose.
        NOT_OBSERVABLE, //!< The packets do not tell.
    };

    /// One breach of a clause.
    struct Evidence
    {
        std::vector<uint64_t> frames; //!< The packets that show it, in order, counted from 1.
        std::vector<double> times;    //!< Their times, in seconds.
        uint64_t frame = 0;           //!< The one of them that first broke the clause.
        double time = 0;              //!< Its time, in seconds.
        double allowed = 0;           //!< The most that the clause allows.
        double seen = 0;              //!< What the packets show.
        std::string unit;             //!< Of allowed and seen, such as "bytes".
        std::string message;          //!< What was measured.
        std::string permittedBy;      //!< A later RFC that permits it, or empty.
        std::string practice{};       //!< The name of Linux's practice that it is, or empty.
    };

    /// The result for one clause, or for one requirement of another RFC.
    struct Finding
    {
        TcpRfc5681Clause::Key clause = TcpRfc5681Clause::SEND_LIMIT; //!< What was judged.
        Verdict verdict = NOT_EXERCISED;                             //!< Its verdict.
        uint64_t checks = 0;            //!< How often it was judged, failures included.
        uint64_t failures = 0;          //!< How often it was broken.
        std::string reason;             //!< Why it was not judged, where that needs saying.
        std::vector<Evidence> evidence; //!< The first few failures.
        std::string reliedOn{};         //!< The later RFCs without which it would fail, or empty.
        bool tolerated = false; //!< Every failure is Linux's practice, so CountFailed() omits it.

        /// \return the row of what was judged
        const TcpRfc5681Requirement& GetRequirement() const
        {
            return TcpRfc5681Requirement::All().at(clause);
        }
    };

    /// A constant list of findings. Most flows have the same ones, so lists and rows are shared.
    class Findings
    {
      public:
        using Rows = std::vector<std::shared_ptr<const Finding>>; //!< How they are held.

        /// Yields findings, not pointers to them.
        struct Iterator : Rows::const_iterator
        {
            using iterator_category = std::input_iterator_tag; //!< It only steps forward.
            using value_type = Finding;                        //!< What it yields.
            using reference = const Finding&;                  //!< How it yields it.

            /// \return the finding
            const Finding& operator*() const
            {
                return *Rows::const_iterator::operator*();
            }

            /// \return the finding
            const Finding* operator->() const
            {
                return &**this;
            }

            /// \return the next place
            Iterator& operator++()
            {
                Rows::const_iterator::operator++();
                return *this;
            }
        };

        /// \param rows the findings
        explicit Findings(Rows rows = {})
            : m_rows(std::make_shared<const Rows>(std::move(rows)))
        {
        }

        /// \return the findings, as they are held
        const Rows& GetRows() const
        {
            return *m_rows;
        }

        /// \return the finding at an index
        const Finding& operator[](std::size_t index) const
        {
            return *m_rows->at(index);
        }

        /// \return how many there are
        std::size_t size() const
        {
            return m_rows->size();
        }

        /// \return whether there are none
        bool empty() const
        {
            return m_rows->empty();
        }

        /// \return the first place
        Iterator begin() const
        {
            return {m_rows->begin()};
        }

        /// \return the place after the last
        Iterator end() const
        {
            return {m_rows->end()};
        }

      private:
        std::shared_ptr<const Rows> m_rows; //!< Never null.
    };

    /// What a flow's sender did about losses. A count is empty where the packets cannot tell.
    struct Counts
    {
        std::optional<uint64_t> retransmissions; //!< Segments that were sent again.
        std::optional<uint64_t> timeouts;        //!< Expiries of the retransmission timer.
        std::optional<uint64_t> probes;          //!< Tail loss probes, of new or old data.
        std::optional<uint64_t> recoveries;      //!< Fast recoveries that began.
        std::optional<uint64_t> dsacks;          //!< ACKs with a D-SACK block.
    };

    /// A sender whose window follows neither Reno nor CUBIC. Only the modern standard looks for
    /// one.
    struct Algorithm
    {
        std::string name; //!< "BBR", "DCTCP" or "Hybla", or empty if the packets do not tell.
        std::string sign; //!< What shows it.
        std::vector<Evidence> evidence; //!< Where it first went beyond Reno and CUBIC, if it did.
    };

    /// One direction of one connection.
    struct Flow
    {
        uint64_t id = 0;      //!< Unique in the report, counted from 1.
        std::string sender;   //!< Such as "192.0.2.1:80" or "[2001:db8::2]:5000".
        std::string receiver; //!< In the same form.
        std::string standard; //!< "rfc5681", "rfc2581" or "modern".
        std::string vantage;  //!< Where it was seen: "sender", "receiver", "both" or "unknown".
        double start = 0;     //!< Time of the first data, in seconds.
        uint64_t packets = 0; //!< Packets that carried data.
        uint64_t bytes = 0;   //!< Their payload, retransmissions included.
        uint32_t smss = 0;    //!< The SMSS that the verdicts rest on.
        std::vector<std::string> assumptions; //!< What the packets did not show.
        Findings clauses;                     //!< Indexed by TcpRfc5681Clause::Key.
        Findings requirements;                //!< Those of other RFCs that the standard adds.
        Counts counts{};                      //!< Retransmissions, timeouts and the like.
        std::shared_ptr<const Algorithm> algorithm{}; //!< Null unless the sender has another one.

        /**
         * \param level MUST or SHOULD
         * \return how many clauses and requirements of that level failed
         */
        std::size_t CountFailed(TcpRfc5681Clause::Level level) const;
    };

    std::vector<Flow> flows; //!< In the order of their first data.

    /**
     * \param verdict a verdict
     * \return its name in reports, such as "not-exercised"
     */
    static std::string_view GetName(Verdict verdict);

    /**
     * \param level MUST or SHOULD
     * \return how many clauses and requirements of that level failed, summed over the flows
     */
    std::size_t CountFailed(TcpRfc5681Clause::Level level) const;

    /**
     * Prints the report for people, failures first.
     * \param os where to print
     */
    void Print(std::ostream& os) const;

    /**
     * Writes the JSON that the command tcp-rfc5681-audit writes.
     * \param os where to write
     */
    void WriteJson(std::ostream& os) const;
};

} // namespace ns3

#endif // TCP_RFC5681_AUDIT_REPORT_H

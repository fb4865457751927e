// SPDX-License-Identifier: GPL-2.0-only

// Tests written as the exchange between one socket and a scripted peer:
//
//     open; write 9000; > 0:4000
//     +100 < ack 1000; > 4000:6000; cwnd 5000
//
// Statements are separated by ";" or a new line, and "#" starts a comment. Every segment that the
// socket sends must be expected, in order and at its time. A script stops at its first failure.
//
// Packets. Bytes count from 0 in each direction, and A:B is the bytes from A up to B.
//   < SEGMENT        the peer sends it; seq, ack, win and timestamps default to honest values
//   > SEGMENT        the socket sends it now; a range longer than S stands for full segments
//   > maybe SEGMENT  the specifications leave this one open
//   > anything       whatever the socket has just sent
//   too-big MTU SEQ  an ICMP error about the segment at SEQ
//   +MS              time passes, in silence; may stand before another statement
// A SEGMENT has any of: A:B, seq N, ack N, win N, syn, fin, rst, psh, ece, cwr, ect, ce, mss N,
// ws N, sackok, ts N, echo N, sack A:B,C:D, options BYTE,BYTE, offset N, "no" before a field, and
// xN to repeat it. Flags other than ACK and PSH, ECN marks and SACK blocks must be absent unless
// they are named.
//
// Setting up.
//   set NAME=VALUE   attributes; see Host for the defaults
//   connect, listen  the script runs over IPv4 and again over IPv6
//   open SEGMENT     a handshake of 100 ms, with SEGMENT's fields on the peer's SYN; the script
//                    runs with an active and again with a passive open
//   grow N           slow start up to N segments, which leaves nothing in flight; the socket's
//                    bytes then count from 0 again
//   unaudited        without this, the auditor must find no fault with the socket at the end. It
//                    judges by its modern standard if a setting asks for a later RFC.
//
// The application: write N, read N, stop-reading, keep-reading, close, shutdown.
//
// Checks.
//   cwnd, ssthresh, flight, rto, received, sent, errno, sockets, connected, refused, closed, error
//                    each followed by N, <= N or >= N; the last four count callbacks
//   state NAME
//   decided KIND CAUSE CLAUSE [SEQ]   the Decision trace said so, since the last event
//   undecided        it said nothing
//
// Repetition. A number may be a sum of products. S is SegmentSize, and H the size of the IP and TCP
// headers. "either" and "for" take the rest of their line.
//   let NAME N
//   either A | B                      the script runs once with each
//   for NAME FIRST LAST [by STEP] do  the step defaults to S
//
// A line that ends in "(stock departs)" is the first that ns-3's own NewReno fails. A script that
// ends in "(stock agrees)" is one that it passes. The suite tcp-rfc5681-stock checks both.

#ifndef TCP_RFC5681_SCRIPT_H
#define TCP_RFC5681_SCRIPT_H

#include "suite.h"

#include <string>
#include <vector>

namespace ns3::rfc5681::test::script
{

constexpr const char* STOCK_DEPARTS = "(stock departs)";
constexpr const char* STOCK_AGREES = "(stock agrees)";

struct Script
{
    std::string name;
    std::string text;
    const char* file;
    int line; //!< Of the call that added it.
};

/// How one run of a script ended.
struct Outcome
{
    enum Verdict
    {
        PASSED,
        MISMATCH, //!< The socket is at fault.
        BAD_SCRIPT,
    };

    Verdict verdict = PASSED;
    std::string line; //!< The line that failed.
    std::string message;
};

/// Adds a case that plays the script to this module's socket.
void Exchange(Suite& suite,
              const char* name,
              const char* text,
              const char* file = __builtin_FILE(),
              int line = __builtin_LINE());

/// Every script that Exchange() has added.
const std::vector<Script>& AllScripts();

/// Plays a script in each of its variants, up to the first that fails.
Outcome Play(const std::string& text);

/// Plays a script's first variant to ns-3's own NewReno.
Outcome PlayToStock(const std::string& text);

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_BBR_BASE_H
#define TCP_RFC5681_BBR_BASE_H

#include "ns3/tcp-rfc5681-algorithm.h"
#include "ns3/traced-value.h"

#include <random>
#include <vector>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * What the versions of BBR have in common: the trace sources, the count of round trips, the pacing
 * and the probe for the RTT. Inside, times are in seconds and rates in bytes each second.
 */
class TcpBbrBase : public TcpRfc5681Algorithm
{
  public:
    /// The value of the trace source State. The four in the middle make up ProbeBW.
    enum State
    {
        STARTUP,         //!< The rate doubles in each round trip.
        DRAIN,           //!< The queue that this has built drains.
        PROBE_BW_DOWN,   //!< The queue of the last probe drains.
        PROBE_BW_CRUISE, //!< The flow sends at the bandwidth.
        PROBE_BW_REFILL, //!< Version 3 fills the path before a probe.
        PROBE_BW_UP,     //!< The flow sends faster, to see whether the path takes it.
        PROBE_RTT,       //!< The flow holds back, to measure the RTT without its queue.
    };

    /// The signature of the trace source State.
    using StateTracedCallback = void (*)(State before, State after);

    /// \return the type's trace sources
    static TypeId GetTypeId();

    Needs GetNeeds() const override;

  protected:
    /// The largest of recent samples.
    class WindowedMax
    {
      public:
        /**
         * \param value the sample
         * \param time when it was taken, in any unit
         * \param age how much older another sample may be, and still count
         */
        void Add(double value, uint64_t time, uint64_t age);

        /// \return the largest, or zero
        double Get() const
        {
            return m_peaks.empty() ? 0 : m_peaks.front().second;
        }

      private:
        std::vector<std::pair<uint64_t, double>> m_peaks; //!< Ever later, and ever lower.
    };

    /// What belongs to one connection.
    struct Flow
    {
        double now{0};             //!< The time of the present call.
        double minRtt{0};          //!< Zero until there is a sample.
        double bandwidth{0};       //!< The estimate that is in use.
        double pacingRate{0};      //!< The last answer.
        uint64_t delivered{0};     //!< All bytes so far.
        uint64_t round{0};         //!< The round trips so far.
        uint64_t roundEnd{0};      //!< The value of `delivered` when this one began.
        bool roundStart{false};    //!< Whether the present ACK began it.
        bool pipeFilled{false};    //!< Whether Startup has found the bandwidth.
        bool recovering{false};    //!< Whether the last ACK or timeout left a loss to repair.
        bool idleRestart{false};   //!< Whether nothing was delivered since a pause.
        bool guessedRate{false};   //!< Whether the pacing rate was set without an RTT.
        uint32_t initialCwnd{0};   //!< In bytes.
        uint32_t priorCwnd{0};     //!< cwnd before a recovery or ProbeRTT.
        double plateau{0};         //!< The rate at the last clear rise.
        uint32_t flatRounds{0};    //!< Round trips since then.
        double burstBegan{0};      //!< Since when ACKs have come faster than the bandwidth.
        double burstAcked{0};      //!< What they have reported.
        double probeRttEnd{0};     //!< The earliest end of ProbeRTT, or zero while it drains.
        bool probeRttRound{false}; //!< Whether it has lasted a round trip.
        WindowedMax maxBandwidth;  //!< Of the delivery rate.
        WindowedMax extraAcked;    //!< Of Excess().
        std::minstd_rand random;   //!< It takes none of ns-3's streams, and so renumbers none.
    };

    /// The least cwnd, in segments. It keeps a flow with delayed ACKs going.
    static constexpr uint32_t MIN_PIPE = 4;

    /**
     * Starts a connection in Startup.
     * \param window the answer
     * \param event the event OPEN
     * \param pacingGain that of Startup
     * \param cwndGain that of Startup
     */
    void Open(Window& window, const Event& event, double pacingGain, double cwndGain);

    /**
     * \param state the new state
     * \param pacingGain its multiple of the bandwidth
     * \param cwndGain its multiple of the bandwidth-delay product
     */
    void Enter(State state, double pacingGain, double cwndGain);

    /// \return whether the state is one of ProbeBW
    bool InProbeBw() const;

    /// \return a number from 0 up to 1
    double Random();

    /**
     * Takes the time and the totals of an ACK, and counts the round trips.
     * \param ack the ACK
     */
    void CountRound(const Ack& ack);

    /**
     * Call once in each round trip.
     * \param rate what the path delivers
     * \return whether three round trips have passed in which that did not rise by a quarter
     */
    bool IsFlat(double rate);

    /**
     * \param window for the bound
     * \param ack the ACK
     * \return how many more bytes the present burst of ACKs has reported than the bandwidth
     * explains
     */
    double Excess(const Window& window, const Ack& ack);

    /**
     * \param window for the size of a burst
     * \param ack the ACK
     * \param inFlight the data in flight now
     * \return the same when pacing lets the next burst go, with that burst if the flow speeds up
     */
    double AtNextBurst(const Window& window, const Ack& ack, uint32_t inFlight) const;

    /**
     * \param window the answer
     * \param gain the multiple of the bandwidth to pace at
     * \param smoothedRtt SRTT, or zero
     */
    void Pace(Window& window, double gain, const Time& smoothedRtt);

    /**
     * Remembers the last cwnd that neither a recovery nor ProbeRTT has lowered.
     * \param window the present one
     */
    void SaveCwnd(const Window& window);

    /**
     * Handles an ACK in ProbeRTT.
     * \param ack the ACK
     * \param cwnd what the data in flight must fall to
     * \return whether it has been that low for 200 ms and for a round trip
     */
    bool HoldForRtt(const Ack& ack, double cwnd);

    /**
     * Call when data leaves after the application has let the flight drain.
     * \param window the answer
     * \param event the event FLIGHT_START
     */
    void RestartFromIdle(Window& window, const Event& event);

    /**
     * Paces, and sizes the bursts.
     * \param window the answer
     * \param gain the multiple of the bandwidth to pace at
     * \param smoothedRtt SRTT, or zero
     */
    virtual void SetPacing(Window& window, double gain, const Time& smoothedRtt) = 0;

    /**
     * Goes back to Startup or ProbeBW.
     * \param window the answer
     */
    virtual void LeaveProbeRtt(Window& window) = 0;

    /**
     * Ends each call: updates the trace sources, and names a new state as the reason.
     * \param window the answer
     */
    void Explain(Window& window);

    Flow m_flow;                         //!< The connection.
    TracedValue<State> m_state{STARTUP}; //!< Trace source State.
    TracedValue<double> m_pacingGain{0}; //!< Trace source PacingGain.
    TracedValue<double> m_cwndGain{0};   //!< Trace source CwndGain.
    TracedValue<uint32_t> m_extraAcked;  //!< Trace source ExtraAcked.

  private:
    /// \return whether the 200 ms of ProbeRTT are over
    bool ProbeRttIsOver() const;

    TracedValue<DataRate> m_bandwidth; //!< Trace source Bandwidth.
    TracedValue<Time> m_minRtt;        //!< Trace source MinRtt.
    TracedValue<uint32_t> m_round;     //!< Trace source Round.
    double m_shownBandwidth{0};        //!< What m_bandwidth was made from.
    double m_shownRtt{0};              //!< What m_minRtt was made from.
    State m_explained{STARTUP};        //!< The state at the last Explain().
};

} // namespace ns3

#endif // TCP_RFC5681_BBR_BASE_H

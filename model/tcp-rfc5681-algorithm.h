// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ALGORITHM_H
#define TCP_RFC5681_ALGORITHM_H

#include "ns3/data-rate.h"
#include "ns3/nstime.h"
#include "ns3/tcp-congestion-ops.h"

#include <memory>
#include <string_view>

/**
 * \defgroup tcp-rfc5681 TCP congestion control as RFC 5681 and RFC 2581 specify it
 */

namespace ns3
{

namespace rfc5681
{
class StockWrapper;
}

/**
 * \ingroup tcp-rfc5681
 * The base class for congestion control algorithms. The socket reports what happened, and the
 * algorithm answers by changing the Window. Every method has a default. All sizes are in bytes.
 * Under WindowRule = Linux, each packet that is in flight, delivered or lost counts as a full one.
 *
 * For one ACK the calls come in this order: OnLoss(), OnCongestion(), OnAck(). A subclass needs a
 * TypeId with a constructor. It also runs on a stock socket, which tells it less: no OnLoss() and
 * no undo, the smoothed RTT for each sample, and `lost` only with rate samples.
 */
class TcpRfc5681Algorithm : public TcpCongestionOps
{
  public:
    /// What the sender is doing about congestion, in the order of ns-3's CongState.
    enum class Phase
    {
        OPEN,     //!< Nothing is amiss.
        DISORDER, //!< Duplicate ACKs or SACKs have arrived, but nothing counts as lost yet.
        CWR,      //!< The window was reduced for an ECN mark, less than a round trip ago.
        RECOVERY, //!< Fast recovery.
        LOSS,     //!< After a timeout, until all that was outstanding is acknowledged.
    };

    /// What the algorithm asks of the socket.
    struct Needs
    {
        bool rateSamples{false};  //!< Fill in Ack::rate and Loss::sent.
        bool ownsRecovery{false}; //!< Leave cwnd alone, except at a timeout and an undo.
        bool eachMark{false};     //!< Turn ECN on, with an echo for each mark (RFC 8257).
        /// Take the application for the limit only when it writes, or leaves few segments in
        /// flight.
        bool limitedByWrites{false};
    };

    /// Why the window changed, for the Decision trace source. The strings must never be freed.
    struct Reason
    {
        std::string_view cause;       //!< Such as "slow-start".
        std::string_view requirement; //!< The id of a TcpRfc5681Requirement.
    };

    /// The algorithm's answer.
    struct Window
    {
        uint32_t smss{1};       //!< The size of a full segment. Only the socket changes it.
        uint32_t cwnd{0};       //!< Without the inflation of a fast recovery.
        uint32_t ssthresh{0};   //!< The slow start threshold.
        DataRate pacingRate{0}; //!< Zero leaves pacing to the attribute EnablePacing.
        uint32_t burst{0};      //!< What pacing may send back to back, if more than a segment.
        bool holdsBack{false};  //!< Set it while a low rate says nothing about the path.
        Reason reason{};        //!< Set it to explain this answer. The socket clears it.
    };

    /// How things stood when a segment left.
    struct Snapshot
    {
        uint64_t delivered{0};          //!< All that had been delivered.
        uint32_t inFlight{0};           //!< The data in flight, that segment included.
        uint32_t lostSince{0};          //!< What has been found lost since then.
        uint32_t markedSince{0};        //!< What has been reported marked since then.
        bool applicationLimited{false}; //!< Whether the sender had room and no data.
        uint32_t aheadInBurst{0};       //!< What had left before it in the same instant.
    };

    /// A sample of the delivery rate, over the flight of the newest segment that an ACK reports.
    struct Rate
    {
        DataRate deliveryRate{0}; //!< Zero if the ACK gives no sample that can be trusted.
        uint32_t delivered{0};    //!< Since that segment left. Zero if the ACK reports none.
        Time sendElapsed;         //!< How long it took to send that much.
        Time ackElapsed;          //!< How long its ACKs took. The longer of the two counts.
        Snapshot sent;            //!< How things stood when that segment left.
    };

    /// What one ACK says.
    struct Ack
    {
        Time now;                   //!< When it arrived.
        Phase phase{Phase::OPEN};   //!< After it.
        bool endsRecovery{false};   //!< Whether it ended a fast recovery.
        uint32_t credit{0};         //!< What it counts for in growing cwnd. If zero, do not grow.
        uint32_t acked{0};          //!< How far it moved SND.UNA.
        uint32_t delivered{0};      //!< What it is the first to report, by ACK, SACK or duplicate.
        uint32_t lost{0};           //!< What has been found lost since the last ACK.
        uint32_t marked{0};         //!< The part of `delivered` that an ECN echo covers.
        uint64_t totalDelivered{0}; //!< The sum of `delivered`, this ACK included.
        uint64_t sndUna{0};         //!< The first byte that is not acknowledged.
        uint64_t sndMax{0};         //!< One past the highest byte sent.
        uint32_t priorInFlight{0};  //!< The data in flight before it.
        uint32_t inFlight{0};       //!< The same after it.
        bool cwndLimited{false};    //!< Whether cwnd held the sender back, not the data or rwnd.
        bool paced{false};          //!< Whether the sender paces.
        Time rtt;                   //!< The round trip that it measured, or zero.
        Time minRtt;                //!< The least of those so far, or zero.
        Time smoothedRtt;           //!< SRTT, or zero.
        Time heldFor;               //!< How long pacing still holds the next segment back.
        Time sentAt;                //!< When the segment that drew it left; negative if in doubt.
        Rate rate;                  //!< Only with Needs::rateSamples.
    };

    /// One segment that has been found lost.
    struct Loss
    {
        Time now;            //!< When it was found.
        uint32_t bytes{0};   //!< Its size.
        bool byTimer{false}; //!< Whether a timer found it, and not an ACK.
        bool follows{false}; //!< Whether it left right after the last one that was found lost.
        Snapshot sent{};     //!< Only with Needs::rateSamples.
        uint64_t totalDelivered{0}; //!< As in Ack, with the ACK that found it.
    };

    /// A sign of congestion. There is one for each window of data, however much was lost.
    struct Congestion
    {
        /// The sign.
        enum Kind
        {
            LOSS,    //!< A loss that was found without a timeout.
            TIMEOUT, //!< The retransmission timer expired.
            MARK,    //!< An ECN echo.
        };

        Kind kind{LOSS};        //!< The sign.
        Time now;               //!< When it came.
        uint32_t flightSize{0}; //!< What to cut from: FlightSize, or cwnd if that is less.
    };

    /// Anything else that an algorithm may want to know.
    struct Event
    {
        /// What happened.
        enum Kind
        {
            OPEN,         //!< A connection opens. A socket that connects again keeps this object.
            FLIGHT_START, //!< Data is about to leave, and none is in flight.
            NEW_PHASE,    //!< The phase has changed, or a timeout has begun LOSS anew.
            RESTART,      //!< The socket has lowered cwnd after idleness.
            NEW_SMSS,     //!< The path takes smaller segments, and cwnd has shrunk with them.
            UNDO,         //!< The last cut was needless. The socket takes it back after this call.
        };

        Kind kind{OPEN};                //!< What happened.
        Time now{};                     //!< When.
        Phase phase{Phase::OPEN};       //!< The phase from now on.
        uint32_t inFlight{0};           //!< The data in flight.
        Time smoothedRtt{};             //!< SRTT, or zero.
        Time lastSentAt{};              //!< When data last left.
        bool applicationLimited{false}; //!< Only with Needs::rateSamples.
        bool sack{true};                //!< Whether the connection has SACK.
    };

    /// \return the type's attributes
    static TypeId GetTypeId();

    /// \return what the algorithm asks of the socket; by default, nothing
    virtual Needs GetNeeds() const;

    /**
     * Grow or set the window here. By default it stays as it is.
     * \param window the answer
     * \param ack an ACK that reports a delivery, or is a duplicate
     */
    virtual void OnAck(Window& window, const Ack& ack);

    /**
     * Set ssthresh here. The socket then lowers cwnd and repairs any loss. The default is equation
     * 4 of RFC 5681.
     * \param window the answer
     * \param congestion the sign
     */
    virtual void OnCongestion(Window& window, const Congestion& congestion);

    /**
     * For an algorithm that counts losses.
     * \param window the answer
     * \param loss the segment
     */
    virtual void OnLoss(Window& window, const Loss& loss);

    /**
     * For an algorithm with state to set up or to reset.
     * \param window the answer
     * \param event what happened
     */
    virtual void OnEvent(Window& window, const Event& event);

    /// \return the name of the TypeId, without "ns3::"
    std::string GetName() const override;
    /// \return a new object of the same class with the same attributes, for an accepted connection
    Ptr<TcpCongestionOps> Fork() override;

    // A stock socket makes these calls, and they become those above.
    void Init(Ptr<TcpSocketState> tcb) final;
    void PktsAcked(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked, const Time& rtt) final;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) final;
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) final;
    void CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state) final;
    void CwndEvent(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCAEvent_t event) final;
    bool HasCongControl() const final;
    void CongControl(Ptr<TcpSocketState> tcb,
                     const TcpRateOps::TcpRateConnection& totals,
                     const TcpRateOps::TcpRateSample& sample) final;

  private:
    /// \return the translator for a stock socket, which is made at its first call
    rfc5681::StockWrapper& Wrapper();

    std::shared_ptr<rfc5681::StockWrapper> m_wrapper; //!< Null on this module's socket.
};

} // namespace ns3

#endif // TCP_RFC5681_ALGORITHM_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_ERROR_MODELS_H
#define TCP_RFC5681_LAB_ERROR_MODELS_H

#include "ns3/error-model.h"
#include "ns3/random-variable-stream.h"

namespace ns3::rfc5681::lab
{

/// Loses each packet with the same probability.
inline Ptr<ErrorModel>
CreatePacketLoss(double probability, Ptr<RandomVariableStream> stream)
{
    const auto model = CreateObject<RateErrorModel>();
    model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(probability);
    model->SetRandomVariable(stream);
    return model;
}

/**
 * Bursts of loss, which ns-3 has no such model for. The link is either good or bad, each state has
 * its own probability of loss, and before each packet the link may change its state.
 */
class GilbertElliott : public ErrorModel
{
  public:
    struct State
    {
        double loss;
        double leave;
    };

    GilbertElliott(State good, State bad, Ptr<RandomVariableStream> stream)
        : m_present(good),
          m_other(bad),
          m_stream(stream)
    {
    }

  private:
    bool DoCorrupt(Ptr<Packet> /*packet*/) override
    {
        if (m_stream->GetValue() < m_present.leave)
        {
            std::swap(m_present, m_other);
        }
        return m_stream->GetValue() < m_present.loss;
    }

    void DoReset() override
    {
    }

    State m_present;
    State m_other;
    Ptr<RandomVariableStream> m_stream;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_ERROR_MODELS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONFIGURED_SOCKET_H
#define TCP_RFC5681_CONFIGURED_SOCKET_H

#include "../base/compat.h"
#include "../base/settings.h"

namespace ns3::rfc5681
{

/// The part of the socket that keeps its attributes. It gathers what the user asks for, from its
/// own attributes and from ns-3's, and has Resolve() derive the settings whenever that changes.
class ConfiguredSocket : public compat::SocketBase<>
{
  public:
    ConfiguredSocket() = default;
    ConfiguredSocket(const ConfiguredSocket& listener);

    /// Completes a new socket.
    /// \param chosen the attributes that the user set; all others count as defaults
    /// \param rules the attributes of TcpRfc5681, which hold whatever the algorithm is
    void Configure(Ptr<TcpCongestionOps> algorithm,
                   std::set<std::string, std::less<>> chosen,
                   const TcpRfc5681Rules& rules);

    /// The user sets an attribute.
    template <typename Field, typename Owner>
    void Ask(const char* attribute, Field Owner::*field, const Field& value)
    {
        m_request.values.*field = value;
        if (m_algorithm != nullptr) // Until then, ns-3 is giving every attribute its default.
        {
            m_request.chosen.insert(attribute);
            Apply();
            OnNewSettings();
        }
    }

    const Settings& GetSettings() const
    {
        return m_algorithm != nullptr ? m_settings : m_request.values;
    }

    /// Follows the attributes that have no setter to override, and checks any change.
    void RefreshSettings();

    Ptr<const TcpCongestionOps> Algorithm() const
    {
        return m_congestionControl;
    }

    /// \return the object that has the pacing attributes, and UseEcn, which ns-3 gives no getter
    TcpSocketState& State() const
    {
        return *m_tcb;
    }

    virtual bool IsOpen() const = 0;

  protected:
    virtual void OnNewSettings() = 0;

    void SetSegSize(uint32_t size) override;
    void SetRcvBufSize(uint32_t size) override;
    void SetSndBufSize(uint32_t size) override;
    void SetTcpNoDelay(bool noDelay) override;
    void SetInitialCwnd(uint32_t segments) override;
    void SetPersistTimeout(Time timeout) override;
    void SetSynRetries(uint32_t count) override;

    Request m_request;
    Settings m_settings;
    bool m_initSetsRate{false}; //!< Whether the algorithm's Init() has set a pacing rate.

  private:
    /// Calls `visit(attribute, field, copy)` for each setting of which ns-3 keeps a copy.
    template <typename Visit>
    void ForEachCopy(Visit visit);
    void Adopt();
    void Apply();
    void Check() const;

    const TcpCongestionOps* m_algorithm{nullptr}; //!< The one that the settings were made for.
    TcpRfc5681* m_reno{nullptr};                  //!< The same, if it is one.
    bool m_checked{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONFIGURED_SOCKET_H

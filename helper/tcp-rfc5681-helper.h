// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_HELPER_H
#define TCP_RFC5681_HELPER_H

#include "ns3/attribute.h"
#include "ns3/node-container.h"

#include <iosfwd>
#include <memory>
#include <string>

namespace ns3
{

namespace rfc5681
{
struct Recipe;
} // namespace rfc5681

/**
 * \ingroup tcp-rfc5681
 * Gives nodes the RFC 5681 TCP. After Install(), whatever asks those nodes for an
 * ns3::TcpSocketFactory gets this module's sockets. Other nodes are untouched.
 */
class TcpRfc5681Helper
{
  public:
    TcpRfc5681Helper();

    /**
     * Sets an attribute for later calls of Install(). An unknown name or a bad value stops the run.
     * The attribute Preset sets the defaults of all the others, and the algorithm. Whatever else is
     * set wins over it, in either order.
     * \param name an attribute of ns3::TcpRfc5681 or ns3::TcpRfc5681Socket, which inherits those
     *        of ns3::TcpSocketBase and ns3::TcpSocket; or a pacing attribute of ns3::TcpSocketState
     * \param value its value
     */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Lets another algorithm than the preset's set the window, on this module's socket, recovery
     * and ACK policy.
     * \param type the TypeId name of a TcpCongestionOps, such as "ns3::TcpCubic"
     */
    void SetCongestionOps(const std::string& type);

    /**
     * Sets an attribute of the algorithm that SetCongestionOps() or the preset chooses.
     * \param name the attribute
     * \param value its value
     */
    void SetCongestionOpsAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Lets ns3::TcpL4Protocol::SocketType choose the algorithm on each node where it was set, as a
     * default or for that node. Without this call the helper ignores SocketType.
     */
    void FollowSocketType();

    /**
     * Installs on a node, before or after its Internet stack. A second call replaces the settings
     * for sockets that are made later.
     * \param node the node
     */
    void Install(Ptr<Node> node) const;

    /**
     * Installs on each node.
     * \param nodes the nodes
     */
    void Install(const NodeContainer& nodes) const;

    /// Installs on every node that exists now.
    void InstallAll() const;

    /**
     * Prints the ns-3 and module versions and the settings that a new socket would have, as lines
     * of "Name = value".
     * \param os where to print
     */
    void PrintSettings(std::ostream& os) const;

  private:
    /// \return the recipe, no longer shared with any copy of this helper
    rfc5681::Recipe& Edit();

    std::shared_ptr<const rfc5681::Recipe> m_recipe; //!< How sockets are made.
};

} // namespace ns3

#endif // TCP_RFC5681_HELPER_H

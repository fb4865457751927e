# SPDX-License-Identifier: GPL-2.0-only

# Describes the package that `cpack -G DEB` makes.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tcp-rfc5681 project" CACHE STRING "Maintainer of the package")
set(CPACK_PACKAGE_DESCRIPTION
    "The ns-3 module with its headers, the auditor of packet captures, and the lab that compares TCPs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# dpkg-shlibdeps finds the shared libraries. It cannot see what headers and Python need.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(STRINGS utils/debian-packages.txt rows REGEX "^[^#]+ +(ns3|lab)$")
list(TRANSFORM rows REPLACE " .*" "")
# Python reads TOML by itself from 3.11.
list(APPEND rows "python3 (>= 3.11) | python3-tomli")
list(JOIN rows ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3-distributed)

include(CPack)

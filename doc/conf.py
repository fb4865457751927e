# SPDX-License-Identifier: GPL-2.0-only

"""Settings for `python3 -m sphinx doc build/manual`."""

import re
from pathlib import Path

DOC = Path(__file__).resolve().parent

project = "tcp-rfc5681"
author = "The tcp-rfc5681 project"
version = release = re.findall(
    r"set\(TCP_RFC5681_VERSION (\S+)\)", (DOC.parent / "CMakeLists.txt").read_text()
)[0]

highlight_language = "none"

html_theme = "alabaster"
html_title = f"{project} {release}"
html_show_copyright = False
html_show_sourcelink = False
html_use_index = False
html_static_path = ["static"]
html_sidebars = {"**": ["about.html", "navigation.html", "searchbox.html"]}
html_theme_options = {
    "description": "RFC 5681 TCP for ns-3",
    "page_width": "1180px",
    "body_max_width": "none",
    "fixed_sidebar": True,
}

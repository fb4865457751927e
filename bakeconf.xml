<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0-only -->
<!-- Copy this file into Bake's contrib/ folder, and replace URL with the address or path of a clone. -->
<configuration>
  <modules>
    <module name="tcp-rfc5681" type="ns-contrib" min_version="ns-3.35">
      <source type="git">
        <attribute name="url" value="URL"/>
        <attribute name="branch" value="main"/>
        <attribute name="module_directory" value="tcp-rfc5681"/>
      </source>
      <build type="none"/>
    </module>
  </modules>
</configuration>

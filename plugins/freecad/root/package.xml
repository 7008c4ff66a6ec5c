<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>gasbim</name>
  <description>Size gas pipes from a DXF or IFC file, or from wires drawn in the document.</description>
  <version>0.1.0</version>
  <maintainer email="">The gasbim project</maintainer>
  <license>MIT</license>
  <icon>gasbim.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>GasbimWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>

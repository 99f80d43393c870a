<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kartei">
    <comment>Kartei database</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.kartei"/>
    <icon name="kartei"/>
  </mime-type>
</mime-info>

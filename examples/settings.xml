<?xml version="1.0" encoding="utf-8"?>
<settings>
  <Host Type="System.String">example.org</Host>
  <Serial Type="System.String">02082017</Serial>
  <timeouts>
    <Connect Type="System.Int32">3</Connect>
    <Read Type="System.Double">1.5</Read>
  </timeouts>
</settings>

<activations>
  <activation type="phone">
    <account>0316</account>
    <model>Finch 2</model>
  </activation>
  <activation type="tablet">
    <account>1205</account>
    <model>Wren &amp; Co</model>
  </activation>
</activations>

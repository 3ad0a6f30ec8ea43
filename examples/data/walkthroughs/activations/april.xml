<activations>
  <activation type="phone">
    <account>0077</account>
    <model>Heron, mini</model>
  </activation>
</activations>

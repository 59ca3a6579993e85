<?xml version="1.0"?>
<raisim>
  <timeStep value="0.0025"/>
  <camera follow="Meerkat" x="1.6" y="1.3" z="0.6"/>
  <objects>
    <ground name="ground"/>
    <articulated_system name="Meerkat" urdf_path="[THIS_DIR]/../robots/meerkat/meerkat.urdf">
      <!-- These hold it up whenever its controller is not running. -->
      <sultana_settings kp="4000 4000 100 600 600" kd="400 400 8 60 60"/>
    </articulated_system>
    <!-- A slalom, to the left and right of its way. -->
    <array idx="@@i" start="1" end="5" increment="1">
      <cylinder name="skittle @@i" mass="0.3" appearance="0.86 0.3 0.25 1">
        <dim radius="0.04" height="0.24"/>
        <state pos="{1.2*@@i} {0.45*cos(pi*@@i)} 0.12"/>
      </cylinder>
    </array>
  </objects>
</raisim>

<?xml version="1.0" encoding="utf-8"?>
<modifications>
  <modification title="Lys8" composition="Cx(6) Nx(2) C(-6) N(-2)">
    <position>notCterm</position>
    <modification_site site="K"><diagnostic_collection><diagnostic composition="C(7) H(11) O N"/></diagnostic_collection></modification_site>
  </modification>
  <modification title="DimethNter4" composition="Hx(4) C(2)">
    <position>anyNterm</position><modification_site site="-"/>
  </modification>
</modifications>

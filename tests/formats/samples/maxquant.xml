<?xml version="1.0" encoding="utf-8"?>
<MaxQuantParams>
  <restrictMods><string>Phospho (STY)</string></restrictMods>
  <fixedModifications><string>Carbamidomethyl (C)</string></fixedModifications>
  <parameterGroups><parameterGroup>
    <maxNmods>5</maxNmods>
    <labelMods><string /><string>Arg10;Lys8</string></labelMods>
    <variableModifications><string>Oxidation (M)</string><string>Acetyl (Protein N-term)</string></variableModifications>
  </parameterGroup></parameterGroups>
</MaxQuantParams>

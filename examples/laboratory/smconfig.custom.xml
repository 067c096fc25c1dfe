<?xml version="1.0" encoding="UTF-8"?>
<!-- A sample laboratory's own definitions. "modchem init" puts the standard files beside this one. -->
<configurations>
	<config id="default">
		<elements>
		</elements>

		<modifications>
			<!-- We alkylate with NEM, so it heads the cysteine list -->
			<mod id="NEM" name="N-ethylmaleimide" type="any" formula="C6 H7 N1 O2" INSERT-AT="begin">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C-NEM" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="201"/>
			</mod>

			<mod id="Lactyl-K" name="Lactylated K" type="variable" formula="C3 H4 O2">
				<site aa="K"/>
				<markerIon for="k" label="K-lac" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="156"/>
			</mod>

			<!-- Old results still need this one, but nobody should choose it -->
			<mod id="pyridylethylation" hide="1"/>

			<mod id="ICAT-D0" REMOVE=""/>
			<mod id="ICAT-D8" REMOVE=""/>
			<mod id="ICAT-mix" REMOVE=""/>
		</modifications>

		<homology>
		</homology>
	</config>
</configurations>

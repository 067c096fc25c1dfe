<?xml version="1.0" encoding="UTF-8"?>
<!--
	Further definitions, which no search sees until they are in smconfig.custom.xml.
	Copy one there with "modchem add-mod ID", which also brings the elements that it needs.
-->
<configurations>
	<config id="default">
		<elements>
			<!-- Doubly charged iron: the atom less two electrons -->
			<element symbol="Fe2p">
				<isotope mass="55.93384034018" abund="0.91754"/>
				<isotope mass="53.93851334018" abund="0.05845"/>
				<isotope mass="56.93429684018" abund="0.02119"/>
				<isotope mass="57.93217844018" abund="0.00282"/>
			</element>
		</elements>

		<modifications>
			<mod id="NEM-C" name="N-ethylmaleimide" type="any" formula="C6 H7 N1 O2">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="201"/>
			</mod>
			<mod id="Cysteic-acid" name="Cysteic acid" type="any" formula="O3">
				<site aa="C"/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="124"/>
			</mod>
			<mod id="Biotinylated-K" name="Biotinylated K" type="variable" formula="C10 H14 N2 O2 S1">
				<site aa="K"/>
				<markerIon for="k" label="Biotinylated K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="327"/>
			</mod>
			<mod id="Crotonylated-K" name="Crotonylated K" type="variable" formula="C4 H4 O1">
				<site aa="K"/>
				<markerIon for="k" label="Crotonylated K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="169"/>
			</mod>
			<mod id="Formylated-K" name="Formylated K" type="variable" formula="C1 O1">
				<site aa="K"/>
				<markerIon for="k" label="Formylated K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="129"/>
			</mod>
			<mod id="Succinylated-K" name="Succinylated K" type="variable" formula="C4 H4 O3">
				<site aa="K"/>
				<markerIon for="k" label="Succinylated K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="201"/>
			</mod>
			<mod id="Nitrated-Y" name="Nitrotyrosine" type="variable" formula="H-1 N1 O2">
				<site aa="Y"/>
				<markerIon for="y" label="Nitrotyrosine" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="181"/>
			</mod>
			<mod id="Citrullinated-R" name="Citrullinated R" type="variable" formula="H-1 N-1 O1" useMetabolicIsotope="1">
				<site aa="R" pkBside=""/>
				<markerIon for="r" label="HNCO" formula="C1 H1 N1 O1" ionized="0" pmni="1" bonus="1.0" penalty="0" nMass="43"/>
			</mod>
			<mod id="Sulfated-Y" name="Sulfated Y" type="variable" formula="O3 S1">
				<site aa="Y"/>
				<markerIon for="y" label="SO&lt;sub&gt;3&lt;/sub&gt;" formula="O3 S1" ionized="0" pmni="1" bonus="1.5" penalty="0" nMass="80"/>
			</mod>
			<mod id="O-GlcNAc-ST" name="O-GlcNAc" type="variable" formula="C8 H13 N1 O5">
				<site aa="S"/>
				<site aa="T"/>
				<markerIon for="st" label="HexNAc" formula="C8 H13 N1 O5" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="204"/>
			</mod>
			<mod id="pyroGlu-E" name="Pyroglutamic acid from E" type="variable" formula="H-2 O-1" useMetabolicIsotope="1">
				<site aa="E" term="n"/>
			</mod>
			<mod id="Sodium-adduct" name="Sodium adduct" type="variable" formula="H-1 Na1">
				<site aa="D"/>
				<site aa="E"/>
			</mod>
			<!-- The ion takes the place of two protons -->
			<mod id="Iron-II-adduct" name="Iron(II) adduct" type="variable" formula="h-2 Fe2p1">
				<site aa="D"/>
				<site aa="E"/>
			</mod>
		</modifications>

		<homology>
			<!-- Resolves the ambiguous letters of a sequence database -->
			<mode id="Ambiguous-letters" name="Homology - B, J, X and Z">
				<map aa="B" to="DN"/>
				<map aa="J" to="IL"/>
				<map aa="X" to="ACDEFGHIKLMNPQRSTVWY"/>
				<map aa="Z" to="EQ"/>
			</mode>
		</homology>
	</config>
</configurations>

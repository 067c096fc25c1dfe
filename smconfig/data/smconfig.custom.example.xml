<?xml version="1.0" encoding="UTF-8"?>
<!--
	One example of each thing that smconfig.custom.xml can do. Copy what you need;
	don't use the whole file as your own, since it removes and hides definitions.
-->
<configurations>
	<config id="default">
		<elements>
			<!-- A new element: a symbol that doesn't end in a digit, the most abundant isotope first -->
			<element symbol="Cs">
				<isotope mass="132.905451933" abund="1.0"/>
			</element>
		</elements>

		<modifications>
			<!-- A new modification goes to the end of the list -->
			<mod id="Caesium-adduct" name="Caesium adduct" type="variable" formula="Cs1 H-1">
				<site aa="DE"/>
			</mod>

			<!-- INSERT-AT places it: "begin", "end", or before the definition with that id -->
			<mod id="NEM-light" name="NEM light" type="fixed" formula="C6 H7 N1 O2" DEQ="1" DEQId="NEM" INSERT-AT="MMTS">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C-NEM" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="201"/>
			</mod>
			<mod id="NEM-heavy" name="NEM heavy" type="fixed" formula="C6 H2 D5 N1 O2" DEQ="2" DEQId="NEM" INSERT-AT="MMTS">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C-NEM-D5" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="206"/>
			</mod>

			<!-- A cyclic modification runs one search for each fixed one that it names -->
			<mod id="NEM-mix" name="NEM-mix" type="cyclic" DEQ="M" DEQId="NEM" DEQType="normal" INSERT-AT="MMTS">
				<site aa="C"/>
				<cycles>
					<cycle n="1"><cyclemod mod="NEM-light"/></cycle>
					<cycle n="2"><cyclemod mod="NEM-heavy"/></cycle>
				</cycles>
			</mod>

			<!-- A whole definition with a standard id replaces the standard one -->
			<mod id="sulfoxide" name="Oxidized C or W" type="variable" formula="O1">
				<site aa="CW"/>
			</mod>

			<!-- Hiding and showing need only the id -->
			<mod id="pyridylethylation" hide="1"/>
			<mod id="PTM-KMQSTY" hide="0"/>

			<!-- So does removing; a mix goes together with its parts -->
			<mod id="ICAT-D0" REMOVE=""/>
			<mod id="ICAT-D8" REMOVE=""/>
			<mod id="ICAT-mix" REMOVE=""/>
		</modifications>

		<homology>
			<!-- A new search mode -->
			<mode id="Amides-and-acids" name="Homology - Amides and acids">
				<map aa="N" to="D"/>
				<map aa="Q" to="E"/>
			</mode>
		</homology>
	</config>
</configurations>

<?xml version="1.0" encoding="UTF-8"?>
<!--
	modchem's standard definitions. Leave this file as it is, since an upgrade replaces it,
	and put your own definitions into smconfig.custom.xml.

	Isotope masses and abundances: NIST, Atomic Weights and Isotopic Compositions.
	pK values: Bjellqvist et al., Electrophoresis 14:1023 (1993) and 15:529 (1994).
	Compositions agree with Unimod. Ids that Spectrum Mill also has mean the same here.
-->
<configurations>
	<config id="default">
		<elements>
			<!-- The first isotope is the most abundant, and gives the monoisotopic mass. -->

			<element symbol="C" valency="4">
				<isotope mass="12.0" abund="0.9893"/>
				<isotope mass="13.0033548378" abund="0.0107"/>
			</element>
			<element symbol="H" valency="1">
				<isotope mass="1.00782503207" abund="0.999885"/>
				<isotope mass="2.0141017778" abund="0.000115"/>
			</element>
			<element symbol="N" valency="3">
				<isotope mass="14.0030740048" abund="0.99636"/>
				<isotope mass="15.0001088982" abund="0.00364"/>
			</element>
			<element symbol="O" valency="2">
				<isotope mass="15.99491461956" abund="0.99757"/>
				<isotope mass="17.999161" abund="0.00205"/>
				<isotope mass="16.9991317" abund="0.00038"/>
			</element>
			<element symbol="P" valency="3">
				<isotope mass="30.97376163" abund="1.0"/>
			</element>
			<element symbol="S" valency="2">
				<isotope mass="31.972071" abund="0.9499"/>
				<isotope mass="33.9678669" abund="0.0425"/>
				<isotope mass="32.97145876" abund="0.0075"/>
				<isotope mass="35.96708076" abund="0.0001"/>
			</element>

			<!-- Pure isotopes and particles are elements of their own. -->

			<!-- 13C -->
			<element symbol="c" valency="4">
				<isotope mass="13.0033548378" abund="1.0"/>
			</element>
			<!-- 2H -->
			<element symbol="D" valency="1">
				<isotope mass="2.0141017778" abund="1.0"/>
			</element>
			<!-- 15N -->
			<element symbol="n" valency="3">
				<isotope mass="15.0001088982" abund="1.0"/>
			</element>
			<!-- 18O -->
			<element symbol="o" valency="2">
				<isotope mass="17.999161" abund="1.0"/>
			</element>
			<!-- One oxygen that stands for two 18O exchanges: 2 x 18O - 16O -->
			<element symbol="j" valency="2">
				<isotope mass="20.00340738044" abund="1.0"/>
			</element>
			<!-- The proton, which charges ions -->
			<element symbol="h" valency="1">
				<isotope mass="1.00727646677" abund="1.0"/>
			</element>
			<!-- The electron -->
			<element symbol="e">
				<isotope mass="0.00054857991" abund="1.0"/>
			</element>

			<!-- The other elements that Unimod and PSI-MOD use. -->

			<element symbol="Ag">
				<isotope mass="106.905097" abund="0.51839"/>
				<isotope mass="108.904752" abund="0.48161"/>
			</element>
			<element symbol="Al">
				<isotope mass="26.98153863" abund="1.0"/>
			</element>
			<element symbol="As">
				<isotope mass="74.9215965" abund="1.0"/>
			</element>
			<element symbol="Au">
				<isotope mass="196.9665687" abund="1.0"/>
			</element>
			<element symbol="B">
				<isotope mass="11.0093054" abund="0.801"/>
				<isotope mass="10.012937" abund="0.199"/>
			</element>
			<element symbol="Br">
				<isotope mass="78.9183371" abund="0.5069"/>
				<isotope mass="80.9162906" abund="0.4931"/>
			</element>
			<element symbol="Ca">
				<isotope mass="39.96259098" abund="0.96941"/>
				<isotope mass="43.9554818" abund="0.02086"/>
				<isotope mass="41.95861801" abund="0.00647"/>
				<isotope mass="47.952534" abund="0.00187"/>
				<isotope mass="42.9587666" abund="0.00135"/>
				<isotope mass="45.9536926" abund="0.00004"/>
			</element>
			<element symbol="Cd">
				<isotope mass="113.9033585" abund="0.2873"/>
				<isotope mass="111.9027578" abund="0.2413"/>
				<isotope mass="110.9041781" abund="0.128"/>
				<isotope mass="109.9030021" abund="0.1249"/>
				<isotope mass="112.9044017" abund="0.1222"/>
				<isotope mass="115.904756" abund="0.0749"/>
				<isotope mass="105.906459" abund="0.0125"/>
				<isotope mass="107.904184" abund="0.0089"/>
			</element>
			<element symbol="Cl">
				<isotope mass="34.96885268" abund="0.7576"/>
				<isotope mass="36.96590259" abund="0.2424"/>
			</element>
			<element symbol="Co">
				<isotope mass="58.933195" abund="1.0"/>
			</element>
			<element symbol="Cr">
				<isotope mass="51.9405075" abund="0.83789"/>
				<isotope mass="52.9406494" abund="0.09501"/>
				<isotope mass="49.9460442" abund="0.04345"/>
				<isotope mass="53.9388804" abund="0.02365"/>
			</element>
			<element symbol="Cu">
				<isotope mass="62.9295975" abund="0.6915"/>
				<isotope mass="64.9277895" abund="0.3085"/>
			</element>
			<element symbol="F">
				<isotope mass="18.99840322" abund="1.0"/>
			</element>
			<element symbol="Fe">
				<isotope mass="55.9349375" abund="0.91754"/>
				<isotope mass="53.9396105" abund="0.05845"/>
				<isotope mass="56.935394" abund="0.02119"/>
				<isotope mass="57.9332756" abund="0.00282"/>
			</element>
			<element symbol="Hg">
				<isotope mass="201.970643" abund="0.2986"/>
				<isotope mass="199.968326" abund="0.231"/>
				<isotope mass="198.9682799" abund="0.1687"/>
				<isotope mass="200.9703023" abund="0.1318"/>
				<isotope mass="197.966769" abund="0.0997"/>
				<isotope mass="203.9734939" abund="0.0687"/>
				<isotope mass="195.965833" abund="0.0015"/>
			</element>
			<element symbol="I">
				<isotope mass="126.904473" abund="1.0"/>
			</element>
			<element symbol="K">
				<isotope mass="38.96370668" abund="0.932581"/>
				<isotope mass="40.96182576" abund="0.067302"/>
				<isotope mass="39.96399848" abund="0.000117"/>
			</element>
			<element symbol="Li">
				<isotope mass="7.01600455" abund="0.9241"/>
				<isotope mass="6.015122795" abund="0.0759"/>
			</element>
			<element symbol="Mg">
				<isotope mass="23.9850417" abund="0.7899"/>
				<isotope mass="25.982592929" abund="0.1101"/>
				<isotope mass="24.98583692" abund="0.1"/>
			</element>
			<element symbol="Mn">
				<isotope mass="54.9380451" abund="1.0"/>
			</element>
			<element symbol="Mo">
				<isotope mass="97.9054082" abund="0.2419"/>
				<isotope mass="95.9046795" abund="0.1668"/>
				<isotope mass="94.9058421" abund="0.159"/>
				<isotope mass="91.906811" abund="0.1477"/>
				<isotope mass="99.907477" abund="0.0967"/>
				<isotope mass="96.9060215" abund="0.0956"/>
				<isotope mass="93.9050883" abund="0.0923"/>
			</element>
			<element symbol="Na">
				<isotope mass="22.9897692809" abund="1.0"/>
			</element>
			<element symbol="Ni">
				<isotope mass="57.9353429" abund="0.680769"/>
				<isotope mass="59.9307864" abund="0.262231"/>
				<isotope mass="61.9283451" abund="0.036345"/>
				<isotope mass="60.931056" abund="0.011399"/>
				<isotope mass="63.927966" abund="0.009256"/>
			</element>
			<element symbol="Pd">
				<isotope mass="105.903486" abund="0.2733"/>
				<isotope mass="107.903892" abund="0.2646"/>
				<isotope mass="104.905085" abund="0.2233"/>
				<isotope mass="109.905153" abund="0.1172"/>
				<isotope mass="103.904036" abund="0.1114"/>
				<isotope mass="101.905609" abund="0.0102"/>
			</element>
			<element symbol="Pt">
				<isotope mass="194.9647911" abund="0.33832"/>
				<isotope mass="193.9626803" abund="0.32967"/>
				<isotope mass="195.9649515" abund="0.25242"/>
				<isotope mass="197.967893" abund="0.07163"/>
				<isotope mass="191.961038" abund="0.00782"/>
				<isotope mass="189.959932" abund="0.00014"/>
			</element>
			<element symbol="Ru">
				<isotope mass="101.9043493" abund="0.3155"/>
				<isotope mass="103.905433" abund="0.1862"/>
				<isotope mass="100.9055821" abund="0.1706"/>
				<isotope mass="98.9059393" abund="0.1276"/>
				<isotope mass="99.9042195" abund="0.126"/>
				<isotope mass="95.907598" abund="0.0554"/>
				<isotope mass="97.905287" abund="0.0187"/>
			</element>
			<element symbol="Se" valency="2">
				<isotope mass="79.9165213" abund="0.4961"/>
				<isotope mass="77.9173091" abund="0.2377"/>
				<isotope mass="75.9192136" abund="0.0937"/>
				<isotope mass="81.9166994" abund="0.0873"/>
				<isotope mass="76.919914" abund="0.0763"/>
				<isotope mass="73.9224764" abund="0.0089"/>
			</element>
			<element symbol="Si">
				<isotope mass="27.9769265325" abund="0.92223"/>
				<isotope mass="28.9764947" abund="0.04685"/>
				<isotope mass="29.97377017" abund="0.03092"/>
			</element>
			<element symbol="V">
				<isotope mass="50.9439595" abund="0.9975"/>
				<isotope mass="49.9471585" abund="0.0025"/>
			</element>
			<element symbol="W">
				<isotope mass="183.9509312" abund="0.3064"/>
				<isotope mass="185.9543641" abund="0.2843"/>
				<isotope mass="181.9482042" abund="0.265"/>
				<isotope mass="182.950223" abund="0.1431"/>
				<isotope mass="179.946704" abund="0.0012"/>
			</element>
			<element symbol="Zn">
				<isotope mass="63.9291422" abund="0.48268"/>
				<isotope mass="65.9260334" abund="0.27975"/>
				<isotope mass="67.9248442" abund="0.19024"/>
				<isotope mass="66.9271273" abund="0.04102"/>
				<isotope mass="69.9253193" abund="0.00631"/>
			</element>
		</elements>

		<aminoAcids id="standardAAs">
			<!-- Residues: each amino acid less one water. Marker formulas are what the residue loses. -->

			<aa symbol="A" id="Alanine" formula="C3 H5 N1 O1" AChain="0" BChain="0" pkCterm="3.55" pkNterm="7.59" pkAside="" pkBside=""/>
			<aa symbol="C" id="Cysteine" formula="C3 H5 N1 O1 S1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="9.0" pkBside="">
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="76"/>
			</aa>
			<aa symbol="D" id="AsparticAcid" formula="C4 H5 N1 O3" AChain="H1" BChain="0" pkCterm="4.55" pkNterm="7.5" pkAside="4.05" pkBside="" h2oloss="">
				<markerIon for="D" label="D" formula="C1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="88"/>
			</aa>
			<aa symbol="E" id="GlutamicAcid" formula="C5 H7 N1 O3" AChain="H1" BChain="0" pkCterm="4.75" pkNterm="7.7" pkAside="4.45" pkBside="" h2oloss="">
				<markerIon for="E" label="E" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" hiCID="1" nMass="102"/>
			</aa>
			<aa symbol="F" id="Phenylalanine" formula="C9 H9 N1 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="">
				<markerIon for="F" label="F" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="120"/>
			</aa>
			<aa symbol="G" id="Glycine" formula="C2 H3 N1 O1" AChain="0" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside=""/>
			<aa symbol="H" id="Histidine" formula="C6 H7 N3 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="5.98" basic="">
				<markerIon for="H" label="H" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="110"/>
				<markerIon for="H" label="H" formula="" ionized="1" pmni="0" bonus="1.0" penalty="0" hiCID="1" nMass="138"/>
			</aa>
			<aa symbol="I" id="Isoleucine" formula="C6 H11 N1 O1" AChain="C1 H3" BChain="C2 H5" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="">
				<markerIon for="IL" label="IL" formula="C1 O1" ionized="1" pmni="0" bonus="0.2222" penalty="0" hiCID="1" nMass="86"/>
			</aa>
			<aa symbol="K" id="Lysine" formula="C6 H12 N2 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="10.0" basic="" nh3loss="">
				<markerIon for="KQ" label="KQ" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="84"/>
				<markerIon for="KQ" label="KQ" formula="C1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="101"/>
				<markerIon for="KQR" label="KQR" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="129"/>
			</aa>
			<aa symbol="L" id="Leucine" formula="C6 H11 N1 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="">
				<markerIon for="LI" label="IL" formula="C1 O1" ionized="1" pmni="0" bonus="0.2222" penalty="0" nMass="86"/>
			</aa>
			<aa symbol="M" id="Methionine" formula="C5 H9 N1 O1 S1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.0" pkAside="" pkBside="">
				<markerIon for="M" label="M" formula="C1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" hiCID="1" nMass="104"/>
			</aa>
			<aa symbol="N" id="Asparagine" formula="C4 H6 N2 O2" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="" nh3loss="">
				<markerIon for="NR" label="NR" formula="C1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="87"/>
			</aa>
			<aa symbol="P" id="Proline" formula="C5 H7 N1 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="8.36" pkAside="" pkBside="">
				<markerIon for="PR" label="PR" formula="C1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="70"/>
				<markerIon for="P" label="P" formula="C-1 O-1" ionized="1" pmni="0" bonus="0.2" penalty="0" hiCID="1" nMass="126"/>
			</aa>
			<aa symbol="Q" id="Glutamine" formula="C5 H8 N2 O2" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="" nh3loss="">
				<markerIon for="QK" label="KQ" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="84"/>
				<markerIon for="QK" label="KQ" formula="C1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="101"/>
				<markerIon for="QKR" label="KQR" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="129"/>
			</aa>
			<aa symbol="R" id="Arginine" formula="C6 H12 N4 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="12.0" basic="" nh3loss="">
				<markerIon for="RP" label="PR" formula="C2 H5 N3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="70"/>
				<markerIon for="RN" label="NR" formula="C2 H2 N2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="87"/>
				<markerIon for="R" label="R" formula="C2 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="100"/>
				<markerIon for="R" label="R" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="112"/>
				<markerIon for="RKQ" label="KQR" formula="C1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="129"/>
			</aa>
			<aa symbol="S" id="Serine" formula="C3 H5 N1 O2" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="6.93" pkAside="" pkBside="" h2oloss="">
				<markerIon for="S" label="S" formula="C1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="60"/>
			</aa>
			<aa symbol="T" id="Threonine" formula="C4 H7 N1 O2" AChain="C1 H3" BChain="O1 H1" pkCterm="3.55" pkNterm="6.82" pkAside="" pkBside="" h2oloss="">
				<markerIon for="T" label="T" formula="C1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="74"/>
			</aa>
			<aa symbol="V" id="Valine" formula="C5 H9 N1 O1" AChain="C1 H3" BChain="0" pkCterm="3.55" pkNterm="7.44" pkAside="" pkBside="">
				<markerIon for="V" label="V" formula="C1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" hiCID="1" nMass="72"/>
			</aa>
			<aa symbol="W" id="Tryptophan" formula="C11 H10 N2 O1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside="">
				<markerIon for="W" label="W" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="159"/>
			</aa>
			<aa symbol="Y" id="Tyrosine" formula="C9 H9 N1 O2" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="10.0" pkBside="">
				<markerIon for="Y" label="Y" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="136"/>
			</aa>
			<aa symbol="U" id="Selenocysteine" formula="C3 H5 N1 O1 Se1" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside=""/>
			<aa symbol="O" id="Pyrrolysine" formula="C12 H19 N3 O2" AChain="H1" BChain="0" pkCterm="3.55" pkNterm="7.5" pkAside="" pkBside=""/>
			<!-- The C-terminal residue that cyanogen bromide leaves of methionine -->
			<aa symbol="o" id="HomoserineLactone" formula="C4 H5 N1 O1" AChain="H1" BChain="0" pkCterm="" pkNterm="7.5" pkAside="" pkBside=""/>
		</aminoAcids>

		<modifications>
			<!-- A formula is the delta: the modified residue less the unmodified one. -->

			<!-- Cysteine -->

			<mod id="carbamidomethylation" name="Carbamidomethylation" type="any" formula="C2 H3 N1 O1" PMFScoring="1">
				<site aa="C"/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="133"/>
			</mod>
			<mod id="carboxymethylation" name="Carboxymethylation" type="any" formula="C2 H2 O2" PMFScoring="1">
				<site aa="C"/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="134"/>
			</mod>
			<mod id="acrylamide" name="Acrylamide" type="any" formula="C3 H5 N1 O1" PMFScoring="1">
				<site aa="C"/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="147"/>
			</mod>
			<mod id="acrylamide-mix" name="Acrylamide-mix" type="cyclic">
				<site aa="C"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="acrylamide"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="MMTS" name="MMTS" type="any" formula="C1 H2 S1" PMFScoring="1">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="122"/>
			</mod>
			<mod id="pyridylethylation" name="Pyridylethylation" type="any" formula="C7 H7 N1" PMFScoring="1">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="181"/>
			</mod>
			<mod id="ICAT-D0" name="ICAT-D0" type="fixed" formula="C20 H34 N4 O5 S1" DEQ="1" DEQId="ICAT">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C-D0" formula="C13 H21 N3 O2 S1" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="284"/>
				<markerIon for="C" label="C-D0" formula="C18 H34 N4 O4 S1" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="403"/>
				<markerIon for="C" label="C-D0" formula="C20 H36 N4 O5 S2" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="477"/>
			</mod>
			<mod id="ICAT-D8" name="ICAT-D8" type="fixed" formula="C20 H26 D8 N4 O5 S1" DEQ="2" DEQId="ICAT">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C-D8" formula="C13 H17 D4 N3 O2 S1" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="288"/>
				<markerIon for="C" label="C-D8" formula="C18 H26 D8 N4 O4 S1" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="411"/>
				<markerIon for="C" label="C-D8" formula="C20 H28 D8 N4 O5 S2" ionized="1" pmni="1" bonus="2.0" penalty="0" nMass="485"/>
			</mod>
			<mod id="ICAT-mix" name="ICAT-mix" type="cyclic" DEQ="M" DEQId="ICAT" DEQType="normal">
				<site aa="C"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="ICAT-D0"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="ICAT-D8"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="cICAT-C12" name="cICAT-C12" type="fixed" formula="C10 H17 N3 O3" DEQ="1" DEQId="cICAT">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="303"/>
			</mod>
			<mod id="cICAT-C13" name="cICAT-C13" type="fixed" formula="C1 c9 H17 N3 O3" DEQ="2" DEQId="cICAT">
				<site aa="C" pkAside=""/>
				<markerIon for="C" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="312"/>
			</mod>
			<mod id="cICAT-mix" name="cICAT-mix" type="cyclic" DEQ="M" DEQId="cICAT" DEQType="normal">
				<site aa="C"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="cICAT-C12"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="cICAT-C13"/>
					</cycle>
				</cycles>
			</mod>

			<!-- Lysine -->

			<mod id="guanididation" name="Guanidination" type="any" formula="C1 H2 N2" PMFScoring="0" abbrev="K-guan">
				<site aa="K" nh3loss=""/>
				<markerIon for="K" label="K-ha" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="126"/>
				<markerIon for="K" label="K-ha" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="143"/>
				<markerIon for="K" label="K-ha" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="171"/>
			</mod>
			<mod id="Lys_imidazole" name="Lys imidazole" type="fixed" formula="C3 H4 N2">
				<site aa="K"/>
				<markerIon for="K" label="K" formula="C3 H7 N1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="124"/>
				<markerIon for="K" label="K" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="152"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="169"/>
			</mod>
			<!-- The same, under the id that older results carry -->
			<mod id="Lys_imidazole-D0" name="Lys imidazole-D0" type="fixed" formula="C3 H4 N2" hide="1">
				<site aa="K"/>
				<markerIon for="K" label="K" formula="C3 H7 N1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="124"/>
				<markerIon for="K" label="K" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="152"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="169"/>
			</mod>

			<!-- Peptide termini: fixed or cyclic only -->

			<mod id="pepAcetyl" name="Acetyl" type="fixed" formula="C2 H2 O1">
				<site aa="*" term="n"/>
			</mod>
			<mod id="Carbamyl" name="Carbamyl" type="fixed" formula="C1 H1 N1 O1">
				<site aa="*" term="n"/>
			</mod>
			<mod id="Carbamyl-Partial" name="Carbamyl-mix" type="cyclic">
				<site aa="*" term="n"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="Carbamyl"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="Propionyl-D0" name="Propionyl-D0" type="fixed" formula="C3 H4 O1" DEQ="1" DEQId="Propionyl">
				<site aa="*" term="n"/>
			</mod>
			<mod id="Propionyl-D5" name="Propionyl-D5" type="fixed" formula="C3 H-1 D5 O1" DEQ="2" DEQId="Propionyl">
				<site aa="*" term="n"/>
			</mod>
			<mod id="Propionyl-mix" name="Propionyl-mix" type="cyclic" DEQ="M" DEQId="Propionyl" DEQType="normal">
				<site aa="*" term="n"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="Propionyl-D0"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="Propionyl-D5"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="Amide" name="Amide" type="fixed" formula="H1 N1 O-1">
				<site aa="*" term="c"/>
			</mod>
			<mod id="Amide-mix" name="Amide-mix" type="cyclic">
				<site aa="*" term="c"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="Amide"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="Methyl_Ester" name="Methyl Ester" type="fixed" formula="C1 H2" DEQ="1" DEQId="Methyl_Ester">
				<site aa="*" term="c"/>
				<site aa="D"/>
				<site aa="E"/>
				<markerIon for="D" label="D" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="102"/>
				<markerIon for="E" label="E" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="116"/>
			</mod>
			<mod id="Methyl_Ester-D3" name="Methyl Ester-D3" type="fixed" formula="C1 H-1 D3" DEQ="2" DEQId="Methyl_Ester">
				<site aa="*" term="c"/>
				<site aa="D"/>
				<site aa="E"/>
				<markerIon for="D" label="D-D3" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="105"/>
				<markerIon for="E" label="E-D3" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="119"/>
			</mod>
			<mod id="Methyl_Ester-mix" name="Methyl Ester-mix" type="cyclic" DEQ="M" DEQId="Methyl_Ester" DEQType="normal">
				<site aa="*" term="c"/>
				<site aa="D"/>
				<site aa="E"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="Methyl_Ester"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="Methyl_Ester-D3"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="O_Free_Acid-O16" name="O16 Free Acid" type="fixed" formula="" DEQ="1" DEQId="O_Free_Acid" hide="1">
				<site aa="*" term="c"/>
			</mod>
			<mod id="O_Free_Acid-O18" name="O18 Free Acid" type="fixed" formula="O-2 o2" DEQ="2" DEQId="O_Free_Acid">
				<site aa="*" term="c"/>
			</mod>
			<mod id="O_Free_Acid-mix" name="O16/O18 Free Acid-mix" type="cyclic" DEQ="M" DEQId="O_Free_Acid" DEQType="normal">
				<site aa="*" term="c"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="O_Free_Acid-O16"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="O_Free_Acid-O18"/>
					</cycle>
				</cycles>
			</mod>

			<!-- Dimethyl labels -->

			<mod id="Dimethyl-light" name="Dimethyl light" type="fixed" formula="C2 H4" DEQ="1" DEQId="Dimethyl">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="129"/>
			</mod>
			<mod id="Dimethyl-medium" name="Dimethyl medium" type="fixed" formula="C2 D4" DEQ="2" DEQId="Dimethyl">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="133"/>
			</mod>
			<mod id="Dimethyl-heavy" name="Dimethyl heavy" type="fixed" formula="c2 H-2 D6" DEQ="3" DEQId="Dimethyl">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="137"/>
			</mod>
			<mod id="Dimethyl-mix" name="Dimethyl-mix" type="cyclic" DEQ="M" DEQId="Dimethyl" DEQType="normal">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1">
						<cyclemod mod="Dimethyl-light"/>
					</cycle>
					<cycle n="2">
						<cyclemod mod="Dimethyl-medium"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="Dimethyl-heavy"/>
					</cycle>
				</cycles>
			</mod>

			<!-- Isobaric tags. A reporter formula is absolute, and leaves out the charging proton. -->

			<mod id="iTRAQ" name="iTRAQ4" type="fixed" formula="C4 c3 H12 N1 n1 O1">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="iTRAQ 114" formula="C5 c1 H12 N2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="114"/>
				<markerIon for="*" label="iTRAQ 115" formula="C5 c1 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="115"/>
				<markerIon for="*" label="iTRAQ 116" formula="C4 c2 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="116"/>
				<markerIon for="*" label="iTRAQ 117" formula="C3 c3 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="117"/>
			</mod>
			<mod id="iTRAQ-Lys-only" name="iTRAQ4 Lys-only" type="fixed" formula="C4 c3 H12 N1 n1 O1" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="iTRAQ"/>
			</mod>
			<mod id="iTRAQ-Nterm-only" name="iTRAQ4 N-term-only" type="fixed" formula="C4 c3 H12 N1 n1 O1" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="iTRAQ"/>
			</mod>
			<mod id="iTRAQ-Partial-mix" name="iTRAQ4 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="iTRAQ-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="iTRAQ-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="iTRAQ"/>
					</cycle>
				</cycles>
			</mod>

			<!-- The 4-plex under the id that Spectrum Mill's older results carry -->
			<mod id="iTRAQ_116" name="iTRAQ-mix" type="fixed" formula="C4 c3 H12 N1 n1 O1">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="iTRAQ 114" formula="C5 c1 H12 N2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="114"/>
				<markerIon for="*" label="iTRAQ 115" formula="C5 c1 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="115"/>
				<markerIon for="*" label="iTRAQ 116" formula="C4 c2 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="116"/>
				<markerIon for="*" label="iTRAQ 117" formula="C3 c3 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="117"/>
				<markerIon for="*" label="iTRAQ tag" formula="C4 c3 H12 N1 n1 O1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="145"/>
			</mod>

			<mod id="iTRAQ8" name="iTRAQ8" type="fixed" formula="C7 c7 H24 N3 n1 O3">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="iTRAQ 113" formula="C6 H12 N2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="113"/>
				<markerIon for="*" label="iTRAQ 114" formula="C5 c1 H12 N2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="114"/>
				<markerIon for="*" label="iTRAQ 115" formula="C5 c1 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="115"/>
				<markerIon for="*" label="iTRAQ 116" formula="C4 c2 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="116"/>
				<markerIon for="*" label="iTRAQ 117" formula="C3 c3 H12 N1 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="117"/>
				<markerIon for="*" label="iTRAQ 118" formula="C3 c3 H12 n2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="118"/>
				<markerIon for="*" label="iTRAQ 119" formula="C2 c4 H12 n2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="119"/>
				<markerIon for="*" label="iTRAQ 121" formula="c6 H12 n2" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="121"/>
			</mod>
			<mod id="iTRAQ8-Lys-only" name="iTRAQ8 Lys-only" type="fixed" formula="C7 c7 H24 N3 n1 O3" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="iTRAQ8"/>
			</mod>
			<mod id="iTRAQ8-Nterm-only" name="iTRAQ8 N-term-only" type="fixed" formula="C7 c7 H24 N3 n1 O3" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="iTRAQ8"/>
			</mod>
			<mod id="iTRAQ8-Partial-mix" name="iTRAQ8 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="iTRAQ8-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="iTRAQ8-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="iTRAQ8"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMT0" name="TMT0" type="fixed" formula="C12 H20 N2 O2">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMT 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
			</mod>
			<mod id="TMT0-Lys-only" name="TMT0 Lys-only" type="fixed" formula="C12 H20 N2 O2" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMT0"/>
			</mod>
			<mod id="TMT0-Nterm-only" name="TMT0 N-term-only" type="fixed" formula="C12 H20 N2 O2" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMT0"/>
			</mod>
			<mod id="TMT0-Partial-mix" name="TMT0 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMT0-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMT0-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMT0"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMT2" name="TMT2" type="fixed" formula="C11 c1 H20 N2 O2">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMT 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMT 127C" formula="C7 c1 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
			</mod>
			<mod id="TMT2-Lys-only" name="TMT2 Lys-only" type="fixed" formula="C11 c1 H20 N2 O2" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMT2"/>
			</mod>
			<mod id="TMT2-Nterm-only" name="TMT2 N-term-only" type="fixed" formula="C11 c1 H20 N2 O2" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMT2"/>
			</mod>
			<mod id="TMT2-Partial-mix" name="TMT2 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMT2-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMT2-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMT2"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMT6" name="TMT6" type="fixed" formula="C8 c4 H20 N1 n1 O2">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMT 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMT 127N" formula="C8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMT 128C" formula="C6 c2 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMT 129N" formula="C6 c2 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMT 130C" formula="C4 c4 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMT 131N" formula="C4 c4 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
			</mod>
			<mod id="TMT6-Lys-only" name="TMT6 Lys-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMT6"/>
			</mod>
			<mod id="TMT6-Nterm-only" name="TMT6 N-term-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMT6"/>
			</mod>
			<mod id="TMT6-Partial-mix" name="TMT6 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMT6-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMT6-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMT6"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMT10" name="TMT10" type="fixed" formula="C8 c4 H20 N1 n1 O2">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMT 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMT 127N" formula="C8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMT 127C" formula="C7 c1 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMT 128N" formula="C7 c1 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMT 128C" formula="C6 c2 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMT 129N" formula="C6 c2 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMT 129C" formula="C5 c3 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMT 130N" formula="C5 c3 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMT 130C" formula="C4 c4 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMT 131N" formula="C4 c4 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
			</mod>
			<mod id="TMT10-Lys-only" name="TMT10 Lys-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMT10"/>
			</mod>
			<mod id="TMT10-Nterm-only" name="TMT10 N-term-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMT10"/>
			</mod>
			<mod id="TMT10-Partial-mix" name="TMT10 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMT10-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMT10-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMT10"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMT11" name="TMT11" type="fixed" formula="C8 c4 H20 N1 n1 O2">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMT 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMT 127N" formula="C8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMT 127C" formula="C7 c1 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMT 128N" formula="C7 c1 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMT 128C" formula="C6 c2 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMT 129N" formula="C6 c2 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMT 129C" formula="C5 c3 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMT 130N" formula="C5 c3 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMT 130C" formula="C4 c4 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMT 131N" formula="C4 c4 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
				<markerIon for="*" label="TMT 131C" formula="C3 c5 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
			</mod>
			<mod id="TMT11-Lys-only" name="TMT11 Lys-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMT11"/>
			</mod>
			<mod id="TMT11-Nterm-only" name="TMT11 N-term-only" type="fixed" formula="C8 c4 H20 N1 n1 O2" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMT11"/>
			</mod>
			<mod id="TMT11-Partial-mix" name="TMT11 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMT11-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMT11-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMT11"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMTpro16" name="TMTpro16" type="fixed" formula="C8 c7 H25 N1 n2 O3">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMTpro 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMTpro 127N" formula="C8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMTpro 127C" formula="C7 c1 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMTpro 128N" formula="C7 c1 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMTpro 128C" formula="C6 c2 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMTpro 129N" formula="C6 c2 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMTpro 129C" formula="C5 c3 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMTpro 130N" formula="C5 c3 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMTpro 130C" formula="C4 c4 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMTpro 131N" formula="C4 c4 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
				<markerIon for="*" label="TMTpro 131C" formula="C3 c5 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
				<markerIon for="*" label="TMTpro 132N" formula="C3 c5 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="132"/>
				<markerIon for="*" label="TMTpro 132C" formula="C2 c6 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="132"/>
				<markerIon for="*" label="TMTpro 133N" formula="C2 c6 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="133"/>
				<markerIon for="*" label="TMTpro 133C" formula="C1 c7 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="133"/>
				<markerIon for="*" label="TMTpro 134N" formula="C1 c7 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="134"/>
			</mod>
			<mod id="TMTpro16-Lys-only" name="TMTpro16 Lys-only" type="fixed" formula="C8 c7 H25 N1 n2 O3" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMTpro16"/>
			</mod>
			<mod id="TMTpro16-Nterm-only" name="TMTpro16 N-term-only" type="fixed" formula="C8 c7 H25 N1 n2 O3" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMTpro16"/>
			</mod>
			<mod id="TMTpro16-Partial-mix" name="TMTpro16 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMTpro16-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMTpro16-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMTpro16"/>
					</cycle>
				</cycles>
			</mod>

			<mod id="TMTpro18" name="TMTpro18" type="fixed" formula="C8 c7 H25 N1 n2 O3">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<markerIon for="*" label="TMTpro 126" formula="C8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="126"/>
				<markerIon for="*" label="TMTpro 127N" formula="C8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMTpro 127C" formula="C7 c1 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="127"/>
				<markerIon for="*" label="TMTpro 128N" formula="C7 c1 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMTpro 128C" formula="C6 c2 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="128"/>
				<markerIon for="*" label="TMTpro 129N" formula="C6 c2 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMTpro 129C" formula="C5 c3 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="129"/>
				<markerIon for="*" label="TMTpro 130N" formula="C5 c3 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMTpro 130C" formula="C4 c4 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="130"/>
				<markerIon for="*" label="TMTpro 131N" formula="C4 c4 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
				<markerIon for="*" label="TMTpro 131C" formula="C3 c5 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="131"/>
				<markerIon for="*" label="TMTpro 132N" formula="C3 c5 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="132"/>
				<markerIon for="*" label="TMTpro 132C" formula="C2 c6 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="132"/>
				<markerIon for="*" label="TMTpro 133N" formula="C2 c6 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="133"/>
				<markerIon for="*" label="TMTpro 133C" formula="C1 c7 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="133"/>
				<markerIon for="*" label="TMTpro 134N" formula="C1 c7 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="134"/>
				<markerIon for="*" label="TMTpro 134C" formula="c8 H15 N1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="134"/>
				<markerIon for="*" label="TMTpro 135N" formula="c8 H15 n1" absoluteFormula="1" ionized="1" pmni="0" bonus="0.1" penalty="0" nMass="135"/>
			</mod>
			<mod id="TMTpro18-Lys-only" name="TMTpro18 Lys-only" type="fixed" formula="C8 c7 H25 N1 n2 O3" hide="1">
				<site aa="K"/>
				<markerIon for="*" ref="TMTpro18"/>
			</mod>
			<mod id="TMTpro18-Nterm-only" name="TMTpro18 N-term-only" type="fixed" formula="C8 c7 H25 N1 n2 O3" hide="1">
				<site aa="*" term="n"/>
				<markerIon for="*" ref="TMTpro18"/>
			</mod>
			<mod id="TMTpro18-Partial-mix" name="TMTpro18 Partial-mix" type="cyclic">
				<site aa="*" term="n"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="TMTpro18-Lys-only"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="TMTpro18-Nterm-only"/>
					</cycle>
					<cycle n="4">
						<cyclemod mod="TMTpro18"/>
					</cycle>
				</cycles>
			</mod>

			<!-- Metabolic labels. A variable modification adds to these instead of replacing them. -->

			<mod id="N-15" name="N15" type="fixed" metabolic="1" element="N" isotope="n">
				<site aa="*"/>
			</mod>
			<mod id="N-mix" name="N14/N15 mix" type="cyclic" metabolic="1" DEQ="M" DEQType="isotope">
				<site aa="*"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="N-15"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="SILAC-2-Arg6-Lys8-C6-C6N2-heavy" name="SILAC 2 (Arg 0-6Da Lys 0-8Da)-heavy" type="fixed" DEQ="2" DEQId="SILAC-2-Arg6-Lys8-C6-C6N2" metabolic="1" hide="1">
				<site aa="R" formula="C-6 c6"/>
				<site aa="K" formula="C-6 c6 N-2 n2"/>
				<markerIon for="R" label="R" formula="c2 H5 N3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="74"/>
				<markerIon for="R" label="R" formula="c2 H2 N2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="91"/>
				<markerIon for="R" label="R" formula="c2 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="104"/>
				<markerIon for="R" label="R" formula="c1 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="117"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="134"/>
				<markerIon for="K" label="K" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="90"/>
				<markerIon for="K" label="K" formula="c1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="108"/>
				<markerIon for="K" label="K" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="137"/>
			</mod>
			<mod id="SILAC-2-Arg6-Lys8-C6-C6N2-mix" name="SILAC 2 (Arg 0-6Da Lys 0-8Da)-mix" type="cyclic" DEQ="M" DEQId="SILAC-2-Arg6-Lys8-C6-C6N2" DEQType="SILAC" metabolic="1">
				<site aa="R"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="SILAC-2-Arg6-Lys8-C6-C6N2-heavy"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="SILAC-2-Arg10-Lys8-heavy" name="SILAC 2 (Arg 0-10Da Lys 0-8Da)-heavy" type="fixed" DEQ="2" DEQId="SILAC-2-Arg10-Lys8" metabolic="1" hide="1">
				<site aa="R" formula="C-6 c6 N-4 n4"/>
				<site aa="K" formula="C-6 c6 N-2 n2"/>
				<markerIon for="R" label="R" formula="c2 H5 n3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="75"/>
				<markerIon for="R" label="R" formula="c2 H2 n2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="93"/>
				<markerIon for="R" label="R" formula="c2 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="107"/>
				<markerIon for="R" label="R" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="120"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="138"/>
				<markerIon for="K" label="K" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="90"/>
				<markerIon for="K" label="K" formula="c1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="108"/>
				<markerIon for="K" label="K" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="137"/>
			</mod>
			<mod id="SILAC-2-Arg10-Lys8-mix" name="SILAC 2 (Arg 0-10Da Lys 0-8Da)-mix" type="cyclic" DEQ="M" DEQId="SILAC-2-Arg10-Lys8" DEQType="SILAC" metabolic="1">
				<site aa="R"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="SILAC-2-Arg10-Lys8-heavy"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="SILAC-2-Arg6-Lys6-heavy" name="SILAC 2 (Arg 0-6Da Lys 0-6Da)-heavy" type="fixed" DEQ="2" DEQId="SILAC-2-Arg6-Lys6" metabolic="1" hide="1">
				<site aa="R" formula="C-6 c6"/>
				<site aa="K" formula="C-6 c6"/>
				<markerIon for="R" label="R" formula="c2 H5 N3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="74"/>
				<markerIon for="R" label="R" formula="c2 H2 N2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="91"/>
				<markerIon for="R" label="R" formula="c2 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="104"/>
				<markerIon for="R" label="R" formula="c1 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="117"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="134"/>
				<markerIon for="K" label="K" formula="c1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="89"/>
				<markerIon for="K" label="K" formula="c1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="106"/>
				<markerIon for="K" label="K" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="135"/>
			</mod>
			<mod id="SILAC-2-Arg6-Lys6-mix" name="SILAC 2 (Arg 0-6Da Lys 0-6Da)-mix" type="cyclic" DEQ="M" DEQId="SILAC-2-Arg6-Lys6" DEQType="SILAC" metabolic="1">
				<site aa="R"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="SILAC-2-Arg6-Lys6-heavy"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="SILAC-3-Arg6-10-C6N0-C6N4-med" name="SILAC 3 (Arg 0-6-10Da)-medium" type="fixed" formula="C-6 c6" DEQ="2" DEQId="SILAC-3-Arg6-10-C6N0-C6N4" metabolic="1" hide="1">
				<site aa="R"/>
				<markerIon for="R" label="R" formula="c2 H5 N3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="74"/>
				<markerIon for="R" label="R" formula="c2 H2 N2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="91"/>
				<markerIon for="R" label="R" formula="c2 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="104"/>
				<markerIon for="R" label="R" formula="c1 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="117"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="134"/>
			</mod>
			<mod id="SILAC-3-Arg6-10-C6N0-C6N4-heavy" name="SILAC 3 (Arg 0-6-10Da)-heavy" type="fixed" formula="C-6 c6 N-4 n4" DEQ="3" DEQId="SILAC-3-Arg6-10-C6N0-C6N4" metabolic="1" hide="1">
				<site aa="R"/>
				<markerIon for="R" label="R" formula="c2 H5 n3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="75"/>
				<markerIon for="R" label="R" formula="c2 H2 n2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="93"/>
				<markerIon for="R" label="R" formula="c2 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="107"/>
				<markerIon for="R" label="R" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="120"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="138"/>
			</mod>
			<mod id="SILAC-3-Arg6-10-C6N0-C6N4-mix" name="SILAC 3 (Arg 0-6-10Da)-mix" type="cyclic" DEQ="M" DEQId="SILAC-3-Arg6-10-C6N0-C6N4" DEQType="SILAC" metabolic="1">
				<site aa="R"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="SILAC-3-Arg6-10-C6N0-C6N4-med"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="SILAC-3-Arg6-10-C6N0-C6N4-heavy"/>
					</cycle>
				</cycles>
			</mod>
			<mod id="SILAC-3-Arg6-10-Lys4-8-med" name="SILAC 3 (Arg 0-6-10Da Lys 0-4-8Da)-medium" type="fixed" DEQ="2" DEQId="SILAC-3-Arg6-10-Lys4-8" metabolic="1" hide="1">
				<site aa="R" formula="C-6 c6"/>
				<site aa="K" formula="H-4 D4"/>
				<markerIon for="R" label="R" formula="c2 H5 N3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="74"/>
				<markerIon for="R" label="R" formula="c2 H2 N2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="91"/>
				<markerIon for="R" label="R" formula="c2 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="104"/>
				<markerIon for="R" label="R" formula="c1 H3 N1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="117"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="134"/>
				<markerIon for="K" label="K" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="88"/>
				<markerIon for="K" label="K" formula="C1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="105"/>
				<markerIon for="K" label="K" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="133"/>
			</mod>
			<mod id="SILAC-3-Arg6-10-Lys4-8-heavy" name="SILAC 3 (Arg 0-6-10Da Lys 0-4-8Da)-heavy" type="fixed" DEQ="3" DEQId="SILAC-3-Arg6-10-Lys4-8" metabolic="1" hide="1">
				<site aa="R" formula="C-6 c6 N-4 n4"/>
				<site aa="K" formula="C-6 c6 N-2 n2"/>
				<markerIon for="R" label="R" formula="c2 H5 n3 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="75"/>
				<markerIon for="R" label="R" formula="c2 H2 n2 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="93"/>
				<markerIon for="R" label="R" formula="c2 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" hiCID="1" nMass="107"/>
				<markerIon for="R" label="R" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.3333" penalty="0" nMass="120"/>
				<markerIon for="R" label="R" formula="c1 O1" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="138"/>
				<markerIon for="K" label="K" formula="c1 H3 n1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="90"/>
				<markerIon for="K" label="K" formula="c1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="108"/>
				<markerIon for="K" label="K" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="137"/>
			</mod>
			<mod id="SILAC-3-Arg6-10-Lys4-8-mix" name="SILAC 3 (Arg 0-6-10Da Lys 0-4-8Da)-mix" type="cyclic" DEQ="M" DEQId="SILAC-3-Arg6-10-Lys4-8" DEQType="SILAC" metabolic="1">
				<site aa="R"/>
				<site aa="K"/>
				<cycles>
					<cycle n="1"/>
					<cycle n="2">
						<cyclemod mod="SILAC-3-Arg6-10-Lys4-8-med"/>
					</cycle>
					<cycle n="3">
						<cyclemod mod="SILAC-3-Arg6-10-Lys4-8-heavy"/>
					</cycle>
				</cycles>
			</mod>

			<!-- Variable modifications -->

			<mod id="Acetyl" name="Acetyl" type="variable" formula="C2 H2 O1" PMFScoring="2" abbrev="AcetN">
				<site aa="*" term="^"/>
			</mod>
			<mod id="LysAcetyl" name="Acetyl" type="variable" formula="C2 H2 O1" abbrev="LysAcet">
				<site aa="K"/>
				<markerIon for="k" label="K-acet" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="126"/>
				<markerIon for="k" label="K-acet" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="143"/>
				<markerIon for="k" label="K-acet" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="171"/>
			</mod>
			<mod id="Carbamylated-Lysine" name="Carbamylated lysine" type="variable" formula="C1 H1 N1 O1" PMFScoring="0" abbrev="K-carb">
				<site aa="K"/>
				<markerIon for="k" label="K-cbm" formula="C1 H3 N1 O1" ionized="1" pmni="0" bonus="0.5" penalty="0" nMass="127"/>
				<markerIon for="k" label="K-cbm" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="144"/>
				<markerIon for="k" label="K-cbm" formula="" ionized="1" pmni="0" bonus="0.2" penalty="0" nMass="172"/>
			</mod>
			<mod id="Oxidized-Methionine" name="Oxidized methionine" type="variable" formula="O1" PMFScoring="2" abbrev="Met-ox">
				<site aa="M"/>
				<markerIon for="m" label="CH&lt;sub&gt;4&lt;/sub&gt;OS" formula="C1 H4 O1 S1" ionized="0" pmni="1" bonus="2.0" penalty="0" nMass="64"/>
				<markerIon for="m" label="CH&lt;sub&gt;4&lt;/sub&gt;OS+H&lt;sub&gt;2&lt;/sub&gt;O" formula="C1 H6 O2 S1" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="82"/>
				<markerIon for="m" label="2CH&lt;sub&gt;4&lt;/sub&gt;OS" formula="C2 H8 O2 S2" ionized="0" pmni="1" bonus="1.0" penalty="0" nMass="128"/>
				<markerIon for="m" label="2CH&lt;sub&gt;4&lt;/sub&gt;OS+H&lt;sub&gt;2&lt;/sub&gt;O" formula="C2 H10 O3 S2" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="146"/>
			</mod>
			<mod id="sulfoxide" name="Cysteine sulfoxide" type="variable" formula="O1" PMFScoring="0">
				<site aa="C"/>
				<markerIon for="c" label="C" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="92"/>
			</mod>
			<mod id="Hydroxylated-P" name="Hydroxyproline" type="variable" formula="O1" abbrev="Hyp">
				<site aa="P"/>
				<markerIon for="p" label="P-OH" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="86"/>
			</mod>
			<mod id="pyroGlu" name="Pyroglutamic acid" type="variable" formula="H-3 N-1" PMFScoring="2" abbrev="pyroGlu" useMetabolicIsotope="1">
				<site aa="Q" term="n"/>
			</mod>
			<!-- From bare cysteine, since it replaces the fixed carbamidomethylation -->
			<mod id="pyroCarbamidomethyl-C" name="Pyro-carbamidomethyl C" type="variable" formula="C2 O1" abbrev="pyroCam">
				<site aa="C" term="n"/>
			</mod>
			<mod id="Deamidated-N" name="Deamidated N" type="variable" formula="H-1 N-1 O1" abbrev="N-deam" useMetabolicIsotope="1">
				<site aa="N" pkAside="4.05"/>
			</mod>
			<mod id="Deamidated-Q" name="Deamidated Q" type="variable" formula="H-1 N-1 O1" abbrev="Q-deam" useMetabolicIsotope="1">
				<site aa="Q" pkAside="4.45"/>
			</mod>
			<mod id="Phosphorylated-S" name="Phosphorylated S" type="variable" formula="H1 O3 P1" PMFScoring="0" abbrev="PO4(S)" useMetabolicIsotope="1">
				<site aa="S" phos=""/>
				<markerIon for="sty" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;" formula="H3 O4 P1" ionized="0" pmni="1" bonus="1.5" penalty="0" nMass="98"/>
				<markerIon for="st" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;+H&lt;sub&gt;2&lt;/sub&gt;O" formula="H5 O5 P1" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="116"/>
				<markerIon for="st" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;+2H&lt;sub&gt;2&lt;/sub&gt;O" formula="H7 O6 P1" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="134"/>
				<markerIon for="st" label="2H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;" formula="H6 O8 P2" ionized="0" pmni="1" bonus="1.0" penalty="0" nMass="196"/>
			</mod>
			<mod id="Phosphorylated-T" name="Phosphorylated T" type="variable" formula="H1 O3 P1" PMFScoring="0" abbrev="PO4(T)" useMetabolicIsotope="1">
				<site aa="T" phos=""/>
				<markerIon for="sty" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;" formula="H3 O4 P1" ionized="0" pmni="1" bonus="1.5" penalty="0" nMass="98"/>
				<markerIon for="st" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;+H&lt;sub&gt;2&lt;/sub&gt;O" formula="H5 O5 P1" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="116"/>
				<markerIon for="st" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;+2H&lt;sub&gt;2&lt;/sub&gt;O" formula="H7 O6 P1" ionized="0" pmni="1" bonus="0.25" penalty="0" nMass="134"/>
				<markerIon for="st" label="2H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;" formula="H6 O8 P2" ionized="0" pmni="1" bonus="1.0" penalty="0" nMass="196"/>
			</mod>
			<mod id="Phosphorylated-Y" name="Phosphorylated Y" type="variable" formula="H1 O3 P1" PMFScoring="0" abbrev="PO4(Y)" useMetabolicIsotope="1">
				<site aa="Y" phos=""/>
				<markerIon for="y" label="HPO&lt;sub&gt;3&lt;/sub&gt;" formula="H1 O3 P1" ionized="0" pmni="1" bonus="1.5" penalty="0" nMass="80"/>
				<markerIon for="sty" label="H&lt;sub&gt;3&lt;/sub&gt;PO&lt;sub&gt;4&lt;/sub&gt;" formula="H3 O4 P1" ionized="0" pmni="1" bonus="1.5" penalty="0" nMass="98"/>
				<markerIon for="y" label="y" formula="C1 O1" ionized="1" pmni="0" bonus="2.0" penalty="0" nMass="216"/>
			</mod>
			<mod id="Ubiquitin-GG" name="Ubiquitination-GG" type="variable" formula="C4 H6 N2 O2" abbrev="K-GG" useMetabolicIsotope="1">
				<site aa="K"/>
			</mod>
			<mod id="Methylated-K" name="Methylated K" type="variable" formula="C1 H2" abbrev="K-me1">
				<site aa="K"/>
				<markerIon for="k" label="K-me1" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="115"/>
			</mod>
			<mod id="Dimethylated-K" name="Dimethylated K" type="variable" formula="C2 H4" abbrev="K-me2">
				<site aa="K"/>
				<markerIon for="k" label="K-me2" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="129"/>
			</mod>
			<mod id="Trimethylated-K" name="Trimethylated K" type="variable" formula="C3 H6" abbrev="K-me3">
				<site aa="K"/>
				<markerIon for="k" label="K-me3" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="143"/>
			</mod>
			<mod id="Methylated-R" name="Methylated R" type="variable" formula="C1 H2" abbrev="R-me1">
				<site aa="R"/>
				<markerIon for="r" label="R-me1" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="143"/>
			</mod>
			<mod id="Dimethylated-R" name="Dimethylated R" type="variable" formula="C2 H4" abbrev="R-me2">
				<site aa="R"/>
				<markerIon for="r" label="R-me2" formula="C1 O1" ionized="1" pmni="0" bonus="1.0" penalty="0" nMass="157"/>
			</mod>

			<!-- Combinations that older results carry -->

			<mod id="PTM-STY" name="PTM - STY" type="variable" hide="1">
				<site aa="S" ref="Phosphorylated-S"/>
				<site aa="T" ref="Phosphorylated-T"/>
				<site aa="Y" ref="Phosphorylated-Y"/>
				<markerIon for="sty" ref="Phosphorylated-S"/>
				<markerIon for="st" ref="Phosphorylated-S"/>
				<markerIon for="y" ref="Phosphorylated-Y"/>
			</mod>
			<mod id="PTM-MQ" name="PTM - MQ" type="variable" hide="1">
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
			</mod>
			<mod id="PTM-MQST" name="PTM - MQST" type="variable" hide="1">
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<site aa="S" ref="Phosphorylated-S"/>
				<site aa="T" ref="Phosphorylated-T"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
				<markerIon for="sty" ref="Phosphorylated-S"/>
				<markerIon for="st" ref="Phosphorylated-S"/>
			</mod>
			<mod id="PTM-MQY" name="PTM - MQY" type="variable" hide="1">
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<site aa="Y" ref="Phosphorylated-Y"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
				<markerIon for="y" ref="Phosphorylated-Y"/>
				<markerIon for="sty" ref="Phosphorylated-Y"/>
			</mod>
			<mod id="PTM-MQSTY" name="PTM - MQSTY" type="variable" hide="1">
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<site aa="S" ref="Phosphorylated-S"/>
				<site aa="T" ref="Phosphorylated-T"/>
				<site aa="Y" ref="Phosphorylated-Y"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
				<markerIon for="sty" ref="Phosphorylated-S"/>
				<markerIon for="st" ref="Phosphorylated-S"/>
				<markerIon for="y" ref="Phosphorylated-Y"/>
			</mod>
			<mod id="PTM-KMQ" name="PTM - KMQ" type="variable" hide="1">
				<site aa="K" ref="Carbamylated-Lysine"/>
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
			</mod>
			<mod id="PTM-KMQSTY" name="PTM - KMQSTY" type="variable" hide="1">
				<site aa="K" ref="Carbamylated-Lysine"/>
				<site aa="M" ref="Oxidized-Methionine"/>
				<site aa="Q" ref="pyroGlu"/>
				<site aa="S" ref="Phosphorylated-S"/>
				<site aa="T" ref="Phosphorylated-T"/>
				<site aa="Y" ref="Phosphorylated-Y"/>
				<markerIon for="m" ref="Oxidized-Methionine"/>
				<markerIon for="sty" ref="Phosphorylated-S"/>
				<markerIon for="st" ref="Phosphorylated-S"/>
				<markerIon for="y" ref="Phosphorylated-Y"/>
			</mod>
		</modifications>

		<homology>
			<mode id="homology" name="Homology - All mutations">
				<map aa="A" to="CDEFGHIKLMNPQRSTVWY"/>
				<map aa="C" to="ADEFGHIKLMNPQRSTVWY"/>
				<map aa="D" to="ACEFGHIKLMNPQRSTVWY"/>
				<map aa="E" to="ACDFGHIKLMNPQRSTVWY"/>
				<map aa="F" to="ACDEGHIKLMNPQRSTVWY"/>
				<map aa="G" to="ACDEFHIKLMNPQRSTVWY"/>
				<map aa="H" to="ACDEFGIKLMNPQRSTVWY"/>
				<map aa="I" to="ACDEFGHKLMNPQRSTVWY"/>
				<map aa="K" to="ACDEFGHILMNPQRSTVWY"/>
				<map aa="L" to="ACDEFGHIKMNPQRSTVWY"/>
				<map aa="M" to="ACDEFGHIKLNPQRSTVWY"/>
				<map aa="N" to="ACDEFGHIKLMPQRSTVWY"/>
				<map aa="P" to="ACDEFGHIKLMNQRSTVWY"/>
				<map aa="Q" to="ACDEFGHIKLMNPRSTVWY"/>
				<map aa="R" to="ACDEFGHIKLMNPQSTVWY"/>
				<map aa="S" to="ACDEFGHIKLMNPQRTVWY"/>
				<map aa="T" to="ACDEFGHIKLMNPQRSVWY"/>
				<map aa="V" to="ACDEFGHIKLMNPQRSTWY"/>
				<map aa="W" to="ACDEFGHIKLMNPQRSTVY"/>
				<map aa="Y" to="ACDEFGHIKLMNPQRSTVW"/>
			</mode>
			<!-- What one changed base can give, by the standard genetic code -->
			<mode id="Homology-Single_base_pair" name="Homology - Single base pair mutations">
				<map aa="A" to="DEGPSTV"/>
				<map aa="C" to="FGRSWY"/>
				<map aa="D" to="AEGHNVY"/>
				<map aa="E" to="ADGKQV"/>
				<map aa="F" to="CILSVY"/>
				<map aa="G" to="ACDERSVW"/>
				<map aa="H" to="DLNPQRY"/>
				<map aa="I" to="FKLMNRSTV"/>
				<map aa="K" to="EIMNQRT"/>
				<map aa="L" to="FHIMPQRSVW"/>
				<map aa="M" to="IKLRTV"/>
				<map aa="N" to="DHIKSTY"/>
				<map aa="P" to="AHLQRST"/>
				<map aa="Q" to="EHKLPR"/>
				<map aa="R" to="CGHIKLMPQSTW"/>
				<map aa="S" to="ACFGILNPRTWY"/>
				<map aa="T" to="AIKMNPRS"/>
				<map aa="V" to="ADEFGILM"/>
				<map aa="W" to="CGLRS"/>
				<map aa="Y" to="CDFHNS"/>
			</mode>
		</homology>
	</config>
</configurations>

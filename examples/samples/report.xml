<?xml version="1.0" encoding="UTF-8"?>
<Report>
    <SearchResultIdentifier>
        <hash>00000000000000000000000000000000</hash>
        <sourceFilePath>/data/search.dat</sourceFilePath>
        <timeCreated>2026-01-15T09:00:00Z</timeCreated>
    </SearchResultIdentifier>
    <Metadata>
        <Title>An invented search</Title>
        <ShortLabel>sample</ShortLabel>
        <Protocol>
            <ProtocolName>In-solution digestion</ProtocolName>
        </Protocol>
        <MzDataDescription>
            <cvLookup cvLabel="MS" version="4.1" address="https://purl.obolibrary.org/obo/ms.obo"/>
            <admin>
                <sampleName>10 µg of lysate</sampleName>
                <contact>
                    <name/>
                    <institution/>
                </contact>
            </admin>
            <instrument>
                <instrumentName>Ion trap</instrumentName>
                <source/>
                <analyzerList count="1">
                    <analyzer/>
                </analyzerList>
                <detector/>
            </instrument>
            <dataProcessing>
                <software>
                    <name>Mascot</name>
                    <version>2.4</version>
                </software>
            </dataProcessing>
        </MzDataDescription>
        <ExperimentAdditional/>
    </Metadata>
    <Identifications>
        <Identification>
            <Accession>PROT1</Accession>
            <UniqueIdentifier>1</UniqueIdentifier>
            <Database>sample</Database>
            <Peptide>
                <Sequence>AMDSCVEGR</Sequence>
                <CuratedSequence>AMDSCVEGR</CuratedSequence>
                <isSpecific>true</isSpecific>
                <UniqueIdentifier>1_1</UniqueIdentifier>
                <PTM>
                    <SearchEnginePTMLabel>Oxidation (M)</SearchEnginePTMLabel>
                    <ModMonoDelta>15.994919</ModMonoDelta>
                    <additional/>
                    <ModLocation>2</ModLocation>
                </PTM>
                <PTM>
                    <SearchEnginePTMLabel>#</SearchEnginePTMLabel>
                    <additional/>
                    <ModLocation>4</ModLocation>
                </PTM>
            </Peptide>
        </Identification>
    </Identifications>
    <PTMs>
        <PTM>
            <SearchEnginePTMLabel>Oxidation (M)</SearchEnginePTMLabel>
            <FixedModification>false</FixedModification>
            <ModMonoDelta>15.994919</ModMonoDelta>
            <Residues>M</Residues>
            <additional/>
        </PTM>
        <PTM>
            <SearchEnginePTMLabel>#</SearchEnginePTMLabel>
            <ModAccession/>
            <ModDatabase></ModDatabase>
            <FixedModification>false</FixedModification>
            <ModMonoDelta>79.966324</ModMonoDelta>
            <Residues>ST</Residues>
            <additional>
                <userParam name="note" value="enriched"/>
            </additional>
        </PTM>
    </PTMs>
    <DatabaseMappings/>
    <ConfigurationOptions/>
</Report>

import contextlib
import gzip
import sqlite3
from xml.sax.saxutils import escape

import pytest

from modchem import ModchemError, scan
from tests.formats.helpers import summary, written

VERSION_1 = """
CREATE TABLE AminoAcidModifications
    (AminoAcidModificationID, ModificationName, DeltaMass, PositionType, UnimodAccession);
INSERT INTO AminoAcidModifications VALUES (2, 'Acetyl', 42.010565, 3, 1),
    (8, 'Carbamidomethyl', 57.021464, 0, 4), (30, 'Phospho', 79.966331, 0, 21),
    (45, 'Oxidation', 15.994915, 0, 35), (99, 'MascotXValue', 111.0, 0, 0);
CREATE TABLE ProcessingNodeParameters
    (ProcessingNodeNumber, ParameterName, IntendedPurpose, ParameterValue, ValueDisplayString);
CREATE TABLE Peptides (PeptideID, Sequence);
INSERT INTO Peptides VALUES (1, 'AMK');
CREATE TABLE PeptidesAminoAcidModifications (PeptideID, AminoAcidModificationID, Position);
INSERT INTO PeptidesAminoAcidModifications VALUES (1, 45, 1);
CREATE TABLE PeptidesTerminalModifications (PeptideID, TerminalModificationID);
INSERT INTO PeptidesTerminalModifications VALUES (1, 2);
"""
PARAMETERS = """
INSERT INTO ProcessingNodeParameters VALUES
    (3, 'StaticMod_1', 0, 'Carbamidomethyl (C)', 'Carbamidomethyl (C)'),
    (3, 'Static_1', 4, '2#8', 'Carbamidomethyl / +57.021 Da (C)'),
    (3, 'Static_X', 4, '77#99', 'MascotXValue / +111.000 Da (X)'),
    (3, 'DynModification_1', 5, '16,17#30', 'Phospho / +79,966 Da (S, T)'),
    (3, 'DynNTermMod', 5, '80#2', 'Acetyl / +42.011 Da (N-Terminus)');
"""


def database(folder, script):
    path = folder / "search #1?.msf".replace("?", "%")
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


def test_declarations_are_read_without_touching_the_file(tmp_path):
    path = database(tmp_path, "PRAGMA journal_mode=WAL;" + VERSION_1 + PARAMETERS)
    before = path.read_bytes()
    expected = [
        "fixed Carbamidomethyl 57.021 @C",
        "variable Phospho 79.966 @S,T",
        "variable Acetyl 42.011 @Protein N-term",
    ]
    assert summary(path) == expected
    assert scan(path)[1].mass == 79.966331
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)
    assert summary(written(tmp_path, gzip.compress(before))) == expected


def test_without_declarations_the_peptides_tell_and_the_catalogue_does_not(tmp_path):
    assert summary(database(tmp_path, VERSION_1)) == [
        "observed Oxidation 15.995 @M",
        "observed Acetyl 42.011 @Protein N-term",
    ]


def test_later_versions_keep_their_parameters_as_xml(tmp_path):
    definition = '<Modification Name="TMT6plex" UnimodAccession="737" DeltaMass="229.16293" />'
    workflow = (
        '<WorkflowNode Name="Sequest HT"><ProcessingNodeParameter Name="PeptideNTerminus" '
        'IntendedPurpose="StaticTerminalModification" '
        f'DisplayValue="TMT6plex / +229.163 Da (Any N-Terminus)">{escape(definition)}'
        '</ProcessingNodeParameter><ProcessingNodeParameter Name="DynModification_1" '
        'IntendedPurpose="DynamicModification" DisplayValue="Oxidation / +15.995 Da (M)"/>'
        "</WorkflowNode>"
    )
    script = f"CREATE TABLE Workflows (WorkflowXML); INSERT INTO Workflows VALUES ('{workflow}');"
    path = database(tmp_path, script)
    assert summary(path) == ["fixed TMT6plex 229.163 @N-term", "variable Oxidation 15.995 @M"]
    assert scan(path)[0].accession == "UNIMOD:737"


def test_a_foreign_or_cut_database_is_refused(tmp_path):
    with pytest.raises(ModchemError, match="not a Proteome Discoverer file"):
        scan(database(tmp_path, "CREATE TABLE Bookmarks (Address);"))
    whole = database(tmp_path, VERSION_1 + PARAMETERS).read_bytes()
    with pytest.raises(ModchemError, match="damaged or cut off"):
        scan(written(tmp_path, whole[: len(whole) // 2]))


def test_a_file_without_a_workflow_does_not_say_none(tmp_path):
    path = database(
        tmp_path, "CREATE TABLE SchemaInfo (Version); CREATE TABLE TargetPsms (Sequence);"
    )
    with pytest.raises(ModchemError, match="does not tell its modifications"):
        scan(path)


def test_a_parameter_without_a_mass_is_not_skipped(tmp_path):
    row = "INSERT INTO ProcessingNodeParameters VALUES (3, 'DynMod', 5, '', 'Sulfo');"
    with pytest.raises(ModchemError, match="but found 'Sulfo'"):
        scan(database(tmp_path, VERSION_1 + PARAMETERS + row))

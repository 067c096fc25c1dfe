"""The batch functions on a real cluster of processes, whose scheduler listens on loopback only."""

import socket

import pytest
from pyteomics import mass

import modchem

distributed = pytest.importorskip("dask.distributed")

# A cluster that closes leaves sockets to the collector.
pytestmark = pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)


@pytest.fixture
def loopback(monkeypatch):
    """Every other test may look up no address at all. This one may use 127.0.0.1."""
    refuse = socket.getaddrinfo

    def look_up(host, port, *arguments, **options):
        if host != "127.0.0.1":
            refuse(host, port)
        return [(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP, "", (host, port))]

    monkeypatch.setattr(socket, "getaddrinfo", look_up)


def test_batches_are_mapped_over_a_cluster(loopback):
    chunks = [["ACK", "PEPTIDE"], ["CCMR"]]
    options = {"fixed": ["Carbamidomethyl@C"], "chemistry": modchem.load()}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        masses = client.gather(client.map(modchem.peptide_masses, chunks, **options))
        pis = client.gather(client.map(modchem.peptide_pis, chunks))
        gravies = client.gather(client.map(modchem.peptide_gravies, [["AI"]]))
        with pytest.raises(modchem.BadRow) as caught:
            client.submit(modchem.peptide_masses, ["AK", "ABK"]).result()
    for chunk, found in zip(chunks, masses, strict=True):
        expected = [mass.fast_mass(text) + 57.021464 * text.count("C") for text in chunk]
        assert found == pytest.approx(expected, abs=1e-5)
    assert pis[0] == pytest.approx([modchem.Peptide.parse(text).pi for text in chunks[0]])
    assert gravies[0] == pytest.approx([(1.8 + 4.5) / 2])  # Kyte and Doolittle's values
    assert caught.value.index == 1

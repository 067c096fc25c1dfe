"""Generated peptide strings."""

from hypothesis import strategies as st

LETTERS = st.sampled_from("ACDEFGHIKLMNPQRSTVWYUOJ")
BODIES = st.sampled_from(
    [
        "Oxidation", "U:Acetyl", "UNIMOD:21", "MOD:00083", "Label:13C(6)15N(2)", "Cation:Fe[III]",
        "+15.99", "-.5", "Obs:+1.25", "Formula:[13C2]H-2", "Glycan:HexNAc2Hex", "INFO:a b",
        "Phospho|+79.966", "Methylthio", "Deamidated", "TMT10", "+25000.5",
    ]
)  # fmt: skip
TAGS = st.lists(BODIES, min_size=1, max_size=2).map(lambda found: f"[{']['.join(found)}]")


def _joined(*parts):
    return st.tuples(*parts).map("".join)


def _maybe(*parts):
    return st.just("") | _joined(*(st.just(p) if isinstance(p, str) else p for p in parts))


_RUN = st.lists(_joined(LETTERS, _maybe(TAGS)), min_size=1, max_size=4).map("".join)
_PART = st.one_of(
    _RUN,
    _RUN,
    _joined(st.just("("), _RUN, st.just(")"), TAGS),
    _RUN.map("(?{})".format),
    st.just("X[+200.1]"),
)
_CHAIN = _joined(
    _maybe(TAGS, _maybe("^2"), "?"),
    _maybe("{", BODIES, "}"),
    _maybe(TAGS, "-"),
    st.lists(_PART, min_size=1, max_size=3).map("".join),
)
_LINK = st.sampled_from(["", "", "S[#g1]T[Phospho#g1(0.5)]", "K[X:DSS#XL1]AK[#XL1]"])
proforma = _joined(
    _maybe(st.sampled_from(["<13C>", "<D><15N>"])),
    _maybe("<[", BODIES, "]@", st.sampled_from(["C", "K,N-term", "C-term:K,A"]), ">"),
    _CHAIN,
    _LINK,
    _maybe("K[+138.1#XL2]//", _CHAIN, "K[#XL2]"),
    _maybe("-", TAGS),
    _maybe(st.sampled_from(["/2", "/-1"])),
)

#: Bits of every notation, which mostly join into nonsense.
SCRAPS = [
    *"ACKMQSGEX", "PEPTIDE", "AAK", *"nmcpsq_.-+*^$/|()[]{}<>?#@, \0é\ud800", "K.", ".R", "2", "//",
    "[147]", "[43]", "[+15.99]", "[57.0215]", "[244.0]", "[Oxidation]", "[Acetyl]-", "-[Amidated]",
    "(ox)", "(+42.01)", "(UniMod:4)", "(K)", "+16", "-17.027", "[#g1]", "[Phospho#g1]", "<13C>",
    "[Formula:", "[Glycan:", "[AG]", "(sub A)", "/2", "[Phospho]?",
    "[K].", ".[R]", "++", ", +5", " (CID)", "+15,995", "[189]", "[-17.0265]", "[+39.995]",
]  # fmt: skip
garbled = st.lists(st.sampled_from(SCRAPS), max_size=8).map("".join)

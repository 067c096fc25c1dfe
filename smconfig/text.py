"""The one place where bytes become text, for every reader in both packages."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WESTERN = frozenset({"ascii", "cp1252", "iso8859-1"})
DECLARED_ENCODING = re.compile(r"""\s*<\?xml[^>]*?encoding\s*=\s*["']([^"'>]*)["']""", re.I)
_TYPOGRAPHY = {
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u202f"), " "),
    **dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"),
    **dict.fromkeys(map(ord, "\u200b\ufeff"), ""),
}
CODE_PAGE_ADVICE = (
    "the file is read as Windows-1252 but may be in another code page, such as a Cyrillic or "
    "Chinese one, whose letters would be garbled; save it as UTF-8"
)
LINE_END = re.compile(r"\r\n|\r|\n")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.start + 1]
    return stray.decode("cp1252", "ignore") or stray.decode("latin-1"), error.start + 1


_FALLBACK = "smconfig-windows-1252"
codecs.register_error(_FALLBACK, _as_windows_1252)


@dataclass(frozen=True)
class Encoding:
    """A Python codec, and the byte-order mark that the file starts with, if any."""

    codec: str
    mark: bytes = b""

    @property
    def errors(self) -> str:
        """The handler to decode with: what is not UTF-8 was saved by Windows as "ANSI"."""
        return _FALLBACK if self.codec in ("utf-8", "cp1252") else "replace"

    def decoder(self) -> codecs.IncrementalDecoder:
        """A decoder for a file that is read in pieces, once its mark has been skipped."""
        return codecs.getincrementaldecoder(self.codec)(self.errors)

    def decode(self, data: bytes) -> str:
        """The text of a whole file, `data`, without its mark."""
        return data[len(self.mark) :].decode(self.codec, self.errors)

    def encode_xml(self, text: str) -> bytes:
        """`text` as a whole file. A character that the codec lacks becomes ``&#...;``."""
        return self.mark + text.encode(self.codec, "xmlcharrefreplace")


def detect_encoding(head: bytes) -> Encoding:
    """The encoding of a file that starts with `head`.

    The bytes count before the XML declaration: editors change the one and leave the other.

    >>> detect_encoding("caf\\u00e9 au lait".encode("cp1252")).codec
    'cp1252'
    """
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return Encoding(codec, mark)
    if wide := _unmarked_utf_16(head[:256]):
        return Encoding(wide)
    declared = declared_codec(head[:1024].decode("latin-1"))
    if head.isascii():
        return Encoding("utf-8" if declared in _WESTERN else _single_byte(declared) or "utf-8")
    # One well-formed multi-byte character is enough: legacy text hardly ever makes one.
    if not head.decode("utf-8", "ignore").isascii():
        return Encoding("utf-8")
    return Encoding(_single_byte(declared) or "cp1252")


def is_unmarked_code_page(head: bytes) -> bool:
    """Whether this is Cyrillic, Chinese or the like, in a legacy code page that nothing names.

    Western text has an accent here and there; those scripts come in runs.
    """
    encoding = detect_encoding(head)
    if encoding.mark or encoding.codec not in ("utf-8", "cp1252"):
        return False
    if declared_codec(head[:1024].decode("latin-1")) in _WESTERN:
        return False
    whole = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(head)
    runs = re.findall(r"[^\0-\x7f]{4,}", whole.replace("\udca0", " "))
    return any(re.search("[\udc80-\udcff]", run) for run in runs if len(set(run)) > 2)


def declared_codec(text: str) -> str | None:
    """The codec that an XML declaration names, if Python has a text codec of that name."""
    match = DECLARED_ENCODING.match(text)
    try:
        if match and "<".encode(match[1]).decode(match[1], "replace") == "<":
            return codecs.lookup(match[1]).name
    except (LookupError, ValueError):
        pass
    return None


def agrees_with_declaration(encoding: Encoding, text: str) -> bool:
    """Whether a parser that trusts the XML declaration would read the same text."""
    stated = DECLARED_ENCODING.match(text)
    declared = declared_codec(text) if stated else None
    if encoding.codec.startswith(("utf-16", "utf-32")):
        return bool(encoding.mark) and (not stated or encoding.codec.startswith(declared or "?"))
    if not stated:
        declared = "utf-8"
    if declared is None or declared.startswith(("utf-16", "utf-32")):
        return False
    if declared == encoding.codec or (text.isascii() and not encoding.mark):
        return True
    return text.encode(declared, "replace") == encoding.encode_xml(text)


def _single_byte(declared: str | None) -> str | None:
    """A declared codec worth trusting: one that Notepad's own choices cannot explain."""
    if declared is None or declared in _WESTERN or declared.startswith("utf"):
        return None
    return declared if "<?x".encode(declared) == b"<?x" else None


def _unmarked_utf_16(head: bytes) -> str | None:
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(head) < 4 or min(even, odd) or max(even, odd) < len(head) * 0.4:
        return None
    return "utf-16-le" if odd else "utf-16-be"


def not_plain_text(head: bytes) -> str | None:
    """Name the word-processor or spreadsheet format that these bytes start, if any."""
    for start, kind in (
        (b"{\\rtf", "a Rich Text (RTF) file"),
        (b"PK\x03\x04", "a Word, Excel or zip file"),
        (b"\xd0\xcf\x11\xe0", "a Word or Excel file"),
        (b"%PDF-", "a PDF file"),
    ):
        if head.startswith(start):
            return kind
    return None


def plain_typography(text: str) -> str:
    """Plain spaces and minus signs for those that word processors and web pages put in."""
    return text if text.isascii() else text.translate(_TYPOGRAPHY)

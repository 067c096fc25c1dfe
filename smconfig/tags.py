"""Find each tag in the text, with its exact offsets, and name syntax slips in plain words.

lxml decides what is well formed. This pass exists because lxml gives no offsets, which edits
that keep every other byte need, and because its messages point at symptoms, not causes.
"""

from __future__ import annotations

import bisect
import re
from dataclasses import dataclass, field

from smconfig.errors import Place, Problem, SmconfigError, refusal
from smconfig.limits import MAX_ATTRIBUTES, MAX_DEPTH, MAX_TAGS
from smconfig.text import LINE_END
from smconfig.vocabulary import CHILDREN, usual_value

_SPACE = r"[ \t\r\n\u00a0]"
_NAME = r"[^\s<>/=\"'&!?\u2018\u2019\u201c\u201d]+"
_ATTRIBUTE = re.compile(rf"{_SPACE}+({_NAME}){_SPACE}*={_SPACE}*(\"[^\"<]*\"|'[^'<]*')")
_TAG_START = re.compile(rf"<(/?)({_NAME})")
_TAG_END = re.compile(rf"{_SPACE}*(/?)>")
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)(\w{1,20};)?")
_CURLY = "\u2018\u2019\u201c\u201d\u201e\u2033"
_SKIPPED = {"<!--": "-->", "<![CDATA[": "]]>", "<?": "?>"}
_MOST_FAULTS = 100
_STRAIGHTEN = 'retype them as straight quotes ("), in Notepad rather than a word processor'

_HAS_CURLY = f"has curly quotes; {_STRAIGHTEN}"
_UNENDED = re.compile(r"\s*/?\s*(?:<|\Z)")
# The value runs to the next attribute, so that formula=C2 H2 O is quoted whole.
_UNQUOTED = re.compile(r"\s*([^\s=<>\"]+)\s*=([^\"'<>=\r\n]*?)(?=\s+[^\s=]+\s*=|\s*/?>|[\"'<\r\n])")
_WITHOUT_VALUE = re.compile(r"\s+([^\s=<>\"/]+)(?!\s*=)[\s/>]")

# What follows the last good attribute of a tag that doesn't end -> what to tell the user.
_QUOTE_SLIPS = (
    (rf"\s*[^\s=<>]+\s*=\s*(?:[\"'][^\"'<>]*)?[{_CURLY}]", _HAS_CURLY),
    (
        r"\s*[^\s=<>]+\s*=\s*\"[^\"\n<]*<[^\"\n]*\"",
        "has a < inside a value, or lacks a closing quote; inside a value, write < as &lt;",
    ),
    (
        r"\s*[^\s=<>]+\s*=\s*(?:\"[^\"<]*|'[^'<]*)(?:<|\Z)",
        "has a value that lacks its closing quote",
    ),
    (r"[^\s=<>\"]+\s*=\s*[\"']", "lacks a space between two attributes"),
)


@dataclass(frozen=True)
class Attribute:
    """One ``name="value"`` as it is written, with the offset of each in the file's text."""

    name: str
    name_start: int
    value: str  # without its quotes
    value_start: int

    @property
    def end(self) -> int:
        """The offset just after the closing quote."""
        return self.value_start + len(self.value) + 1


@dataclass
class StartTag:
    """A start tag at ``text[start:end]``.

    `close` is where its end tag starts, if it has one, and `element_end` is where the whole
    element ends. `comments` has the span of each comment between the tag before and this one,
    leaving out those that end the line of the tag before.
    """

    name: str
    start: int
    end: int
    parent: StartTag | None
    attributes: list[Attribute] = field(default_factory=list)
    close: int | None = None
    close_name: str = ""
    element_end: int = 0
    comments: list[tuple[int, int]] = field(default_factory=list)


class FileText:
    """A file's text, which turns offsets into places."""

    def __init__(self, file: str, text: str) -> None:
        self.file, self.text = file, text
        self._line_starts = [0, *(match.end() for match in LINE_END.finditer(text))]

    def place(self, offset: int) -> Place:
        """The file and line of the character at `offset`."""
        return Place(self.file, bisect.bisect_right(self._line_starts, offset))


def find_tags(source: FileText) -> list[StartTag]:
    """Every start tag of `source`, in order.

    Raises `SmconfigError` with all the syntax slips that it can name.

    >>> [(tag.name, tag.start) for tag in find_tags(FileText("a.xml", "<mod><site/></mod>"))]
    [('mod', 0), ('site', 5)]
    """
    scanner = _Scanner(source)
    scanner.scan()
    if scanner.faults:
        raise SmconfigError(sorted(scanner.faults, key=lambda fault: fault.place.line or 0))
    return scanner.tags


def _attribute_slip(rest: str) -> str:
    """What is wrong with the attribute that `rest` starts with."""
    for pattern, words in _QUOTE_SLIPS:
        if re.match(pattern, rest):
            return words
    if unquoted := _UNQUOTED.match(rest):
        name, value = unquoted[1][:40], unquoted[2].strip()[:80]
        return f'has a value without quotes; write {name}="{value}"'
    if bare := _WITHOUT_VALUE.match(rest):
        name = bare[1][:40]
        return f'has an attribute without a value; write {name}="{usual_value(name)}"'
    return "cannot be read; look for a missing or extra quote"


class _Scanner:
    def __init__(self, source: FileText) -> None:
        self.source, self.text = source, source.text
        self.tags: list[StartTag] = []
        self.faults: list[Problem] = []
        self.open: list[StartTag] = []
        self.comments: list[tuple[int, int]] = []  # since the last tag
        self.last_end = 0  # of the last tag
        self.lost = False  # after an unreadable tag, nesting can no longer be judged

    def scan(self) -> None:
        position = 0
        while (start := self.text.find("<", position)) >= 0 and len(self.faults) < _MOST_FAULTS:
            self._check_ampersands(position, start)
            position = self._markup(start)
        while self.open:
            self._never_closed(self.open.pop())

    def _fault(self, offset: int, message: str) -> None:
        self.faults.append(Problem(self.source.place(offset), "error", "syntax", None, message))

    def _markup(self, start: int) -> int:
        for opener, closer in _SKIPPED.items():
            if self.text.startswith(opener, start):
                return self._skip(start, opener, closer)
        if self.text.startswith(("<!DOCTYPE", "<!ENTITY"), start):
            raise refusal(
                self.source.place(start),
                "doctype",
                "a configuration takes no <!DOCTYPE> or entities; remove the whole declaration",
            )
        if match := _TAG_START.match(self.text, start):
            return self._tag(match)
        self._fault(start, "this < starts no tag; write <name with no space, or <!-- for a comment")
        self.lost = True
        return start + 1

    def _skip(self, start: int, opener: str, closer: str) -> int:
        inside = start + len(opener)
        end = self.text.find(closer, inside)
        if end < 0:
            self._fault(start, f"this {opener} is never closed; end it with {closer}")
            self.lost = True
            return len(self.text)
        if opener == "<!--" and (dashes := self.text.find("--", inside, end + 1)) >= 0:
            if self.text.startswith("<!--", dashes - 2):
                line = self.source.place(dashes).line
                message = (
                    f"this <!-- is still open at the next one, on line {line}; end it with -->"
                )
                self._fault(start, message)
                self.lost = True
            else:
                self._fault(dashes, "a comment may not hold two dashes in a row (--); use one dash")
        elif opener == "<!--":
            self.comments.append((start, end + len(closer)))
        elif opener == "<?" and any(quote in self.text[inside:end] for quote in _CURLY):
            self._fault(start, f"this line has curly quotes; {_STRAIGHTEN}")
        return end + len(closer)

    def _tag(self, opening: re.Match[str]) -> int:
        tag = StartTag(
            opening[2], opening.start(), opening.end(), self.open[-1] if self.open else None
        )
        while match := _ATTRIBUTE.match(self.text, tag.end):
            self._limit(len(tag.attributes), MAX_ATTRIBUTES, "attributes in one tag", tag)
            tag.end = match.end()
            if any(earlier.name == match[1] for earlier in tag.attributes):
                self._fault(match.start(1), f"this tag has {match[1]} twice; keep one")
            tag.attributes.append(
                Attribute(match[1], match.start(1), match[2][1:-1], match.start(2) + 1)
            )
            self._check_ampersands(*match.span(2))
        ending = _TAG_END.match(self.text, tag.end)
        if ending is None:
            self._unreadable(tag)
            return tag.end
        tag.end = tag.element_end = ending.end()
        if opening[1]:
            self._close(tag)
        else:
            tag.comments = self._comments_above(tag)
            self._start(tag, is_empty=bool(ending[1]))
        self.comments, self.last_end = [], tag.end
        return tag.end

    def _comments_above(self, tag: StartTag) -> list[tuple[int, int]]:
        line_end = self.comments and LINE_END.search(self.text, self.last_end, tag.start)
        return [span for span in self.comments if not line_end or span[0] > line_end.start()]

    def _unreadable(self, tag: StartTag) -> None:
        rest = self.text[tag.end : tag.end + 2000]
        last = tag.attributes[-1].value if tag.attributes else ""
        offset = tag.end + len(rest) - len(rest.lstrip())
        if any(quote in last for quote in _CURLY) and last.endswith("="):
            slip, offset = _HAS_CURLY, tag.end
        elif last.rstrip().endswith("="):
            slip = f"lacks the closing quote of {tag.attributes[-1].name}"
            offset = tag.attributes[-1].name_start
        elif _UNENDED.match(rest):
            slip, offset = "does not end; add > or />", tag.end
        else:
            slip = _attribute_slip(rest)
        self._fault(offset, f"the <{tag.name[:40]}> tag {slip}")
        self.lost = True

    def _start(self, tag: StartTag, is_empty: bool) -> None:
        self._limit(len(self.tags), MAX_TAGS, "tags", tag)
        self.tags.append(tag)
        parent = tag.parent
        if parent and parent.name == tag.name and tag.name in CHILDREN and len(self.open) > 8:
            self._never_closed(self.open.pop())  # a run of unclosed siblings is no deep nesting
        if not is_empty:
            self._limit(len(self.open), MAX_DEPTH, "levels of nesting", tag)
            self.open.append(tag)

    def _close(self, closing: StartTag) -> None:
        names = [tag.name.casefold() for tag in self.open]
        if closing.name.casefold() not in names:
            if not self.lost:
                self._fault(closing.start, self._closes_nothing(closing))
                self.lost = True
            return
        while (tag := self.open.pop()).name.casefold() != closing.name.casefold():
            self._never_closed(tag)
        tag.close, tag.close_name, tag.element_end = closing.start, closing.name, closing.end

    def _closes_nothing(self, closing: StartTag) -> str:
        message = f"</{closing.name}> closes nothing; remove it, or check that the"
        message += f" <{closing.name}> before it does not end in />"
        if self.open:
            line = self.source.place(self.open[-1].start).line
            message += f". The tag still open here is <{self.open[-1].name}>, from line {line}"
        return message

    def _never_closed(self, tag: StartTag) -> None:
        if not self.lost:
            mend = (
                f"add </{tag.name}> where it ends"
                if CHILDREN.get(tag.name, True)
                else "end it with />"
            )
            self._fault(tag.start, f"this <{tag.name}> is never closed; {mend}")

    def _check_ampersands(self, start: int, end: int) -> None:
        if match := _BARE_AMPERSAND.search(self.text, start, end):
            self._fault(
                match.start(),
                f"XML does not know {match[0]}; type the character itself"
                if match[1]
                else "a bare & is not allowed in XML; write &amp;",
            )

    def _limit(self, count: int, limit: int, what: str, tag: StartTag) -> None:
        if count >= limit:
            raise refusal(
                self.source.place(tag.start),
                "limit",
                f"the file is past the limit of {limit:,} {what}; is it the right file?",
            )

"""Lay a custom file over a standard one, by section 2.5 of Spectrum Mill's guide."""

from __future__ import annotations

import copy

from lxml import etree

from smconfig.document import Document, Node, child_elements, the_config
from smconfig.errors import Place, Problem, Severity
from smconfig.layout import blocks_of, tidy
from smconfig.section_merge import Change, SectionMerge
from smconfig.vocabulary import INSERT_AT, MERGED_SECTIONS, REMOVE, SECTIONS


class Overlay:
    """The tree of `custom` laid over that of `standard`, with its `changes` and `problems`.

    `root` is built on copies, so that both documents stay as they were read. `places` has the
    file and line of each of its elements; `before` and `after` are the comments around it.
    """

    def __init__(self, standard: Document, custom: Document | None) -> None:
        self.places: dict[Node, Place] = {}
        self.changes: list[Change] = []
        self.problems: list[Problem] = []
        self.root = self._copy(standard)
        self.before = [*standard.root.itersiblings(preceding=True)][::-1]
        self.after = list(standard.root.itersiblings())
        if custom is not None:
            self._lay_over(custom)
        for node in self.root.iter("*"):
            for directive in (REMOVE, INSERT_AT):
                if directive in node.attrib:
                    del node.attrib[directive]

    def _report(self, node: Node, severity: Severity, code: str, message: str) -> None:
        self.problems.append(Problem(self.places[node], severity, code, None, message))

    def _copy(self, document: Document) -> Node:
        root = copy.deepcopy(document.root)
        self.places.update(zip(root.iter("*"), document.places.values(), strict=True))
        tidy(root)  # first, so that moving nodes cannot put a comment beside a stranger
        return root

    def _lay_over(self, custom: Document) -> None:
        root = self._copy(custom)
        target, source = the_config(self.root), the_config(root)
        self._check_configs(root, source)
        strangers = [node for node in child_elements(root) if node.tag != "config"]
        if target is None or not (strangers or root.attrib or _brings_anything(source)):
            return
        self.before += [*custom.root.itersiblings(preceding=True)][::-1]
        self.after += custom.root.itersiblings()
        self.root.attrib.update(root.attrib)
        for node in list(root):
            if not isinstance(node.tag, str):
                target.addprevious(node)
        self.root.extend(strangers)
        if source is not None:
            self._merge_config(target, source)
        tidy(self.root)

    def _check_configs(self, root: Node, chosen: Node | None) -> None:
        for config in root.iterfind("config"):
            if config is not chosen:
                message = "only one <config> is read; move these definitions into the first one"
                is_error = _brings_anything(config)
            elif config.get("id") != "default":
                message = 'the <config> must have id="default"'
                is_error = not config.get("id")
            else:
                continue
            self._report(config, "error" if is_error else "warning", "config", message)

    def _merge_config(self, target: Node, source: Node) -> None:
        target.attrib.update({key: value for key, value in source.items() if key != "id"})
        blocks, leftover = blocks_of(source)
        sections: dict[str, list[Node]] = {}
        for block in blocks:
            if block.node.tag == "aminoAcids":
                self._ignore_amino_acids(block.node)
                continue
            home = next((n for n in child_elements(target) if n.tag == block.node.tag), None)
            if home is None:
                home = etree.SubElement(target, block.node.tag)
                home.text, self.places[home] = block.node.text, self.places[block.node]
            for comment in (*block.heading, *block.above, *block.beside):
                comment.tail = "\n"
                home.addprevious(comment)
            home.attrib.update(block.node.attrib)
            if block.node.tag in MERGED_SECTIONS:
                sections.setdefault(block.node.tag, []).append(block.node)
            else:
                _append_new(home, block.node)
        for tag, customs in sections.items():
            line = self.places[customs[0]].line
            for second in customs[1:]:
                message = (
                    f"this is a second <{tag}>, but the guide allows one, so Spectrum Mill may "
                    f"ignore it; move its definitions to the one on line {line}"
                )
                self._report(second, "warning", "section", message)
            merge = SectionMerge(self.places, target.findall(tag), customs)
            merge.run()
            self.changes += merge.changes
            self.problems += merge.problems
        target.extend(leftover)

    def _ignore_amino_acids(self, section: Node) -> None:
        if section.find("*") is not None:
            message = "<aminoAcids> is ignored in the custom file; define a fixed <mod> instead"
            self._report(section, "warning", "custom-amino-acids", message)


def _brings_anything(config: Node | None) -> bool:
    """A file of empty sections changes nothing, whatever its comments say."""
    if config is None:
        return False
    return bool(set(config.keys()) - {"id"}) or any(
        section.tag not in SECTIONS or section.attrib or section.find("*") is not None
        for section in child_elements(config)
    )


def _append_new(home: Node, section: Node) -> None:
    """In a section that has no merge rules, add whatever is not there already."""
    present = {etree.tostring(child, with_tail=False) for child in home}
    home.extend(
        [child for child in section if etree.tostring(child, with_tail=False) not in present]
    )
    if section.text and section.text.strip():
        home.text = section.text

"""Joins PDFs made from report.typ into one tagged PDF, holding one of them at a time.

The parts' page trees, outlines and structure trees (ISO 32000-1, section 14.7) each become one. It handles only what
the template makes, and refuses a part with more, such as links or page labels.
"""

import re
from collections import deque
from collections.abc import Iterator
from io import BytesIO
from itertools import pairwise

import pikepdf
from pikepdf import Array, Dictionary, Name, Object

from noiseapp.reports.pdf_writer import Writer, reference, references

SHARED_CATALOG_KEYS = {"/Type", "/Lang", "/MarkInfo", "/ViewerPreferences", "/Metadata"}
CATALOG_KEYS = SHARED_CATALOG_KEYS | {"/Pages", "/Outlines", "/StructTreeRoot"}
STRUCTURE_KEYS = {"/Type", "/K", "/RoleMap", "/IDTree", "/ParentTree", "/ParentTreeNextKey"}
PAGE_KEYS = {"/Type", "/Parent", "/MediaBox", "/Contents", "/Resources", "/StructParents", "/Tabs"}

# What must change in an object, as pikepdf writes it: with spaces between tokens, and a string's brackets escaped.
# Other strings are matched only to be passed over, so that a user's text is never taken for one of these.
_TO_RENUMBER = re.compile(
    rb" (?P<object>\d+) 0 R"
    rb"|(?P<tag_ids>/ID \(\w+\)|/Headers \[(?: \(\w+\))* \])"
    rb"|/StructParents (?P<parent_key>\d+)"
    rb"|\((?:[^\\)]|\\.)*\)"
)


class Copier:
    """Copies objects of one part, and all that they refer to, under new numbers."""

    def __init__(self, part: pikepdf.Pdf, writer: Writer, id_prefix: bytes = b"", first_parent_key: int = 0) -> None:
        self.part, self.writer, self.id_prefix, self.first_parent_key = part, writer, id_prefix, first_parent_key
        self._numbers: dict[int, int] = {}
        self._to_copy: deque[int] = deque()

    def replace(self, original: Object, number: int) -> None:
        """References to `original` will lead to `number`, which the caller writes."""
        self._numbers[original.objgen[0]] = number

    def number(self, original: Object) -> int:
        return self._number(original.objgen[0])

    def text(self, original: Object) -> bytes:
        return _TO_RENUMBER.sub(self._renumbered, original.unparse(resolved=True))

    def entries(self, dictionary: Object, without: set[str]) -> bytes:
        return self.text(Dictionary({key: value for key, value in dictionary.items() if key not in without}))[2:-2]

    def write(self, original: Object, number: int) -> None:
        if isinstance(original, pikepdf.Stream):
            self.writer.put_stream(number, self.entries(original.stream_dict, {"/Length"}), original.read_raw_bytes())
        else:
            self.writer.put(number, self.text(original))

    def write_all_referred_to(self) -> None:
        while self._to_copy:
            old = self._to_copy.popleft()
            self.write(self.part.get_object(old, 0), self._numbers[old])

    def _number(self, old: int) -> int:
        if old not in self._numbers:
            self._numbers[old] = self.writer.new_number()
            self._to_copy.append(old)
        return self._numbers[old]

    def _renumbered(self, found: re.Match[bytes]) -> bytes:
        match found.lastgroup:
            case "object":
                return b" %d 0 R" % self._number(int(found["object"]))
            case "tag_ids":
                return found[0].replace(b"(", b"(" + self.id_prefix)
            case "parent_key":
                return b"/StructParents %d" % (self.first_parent_key + int(found["parent_key"]))
        return found[0]


class Joiner:
    """Give it every part, then a footer for every page, then end it. The bytes can be taken at any time."""

    def __init__(self) -> None:
        self._writer = writer = Writer()
        self._page_tree, self._outline, self._structure, self._document_tag = (writer.new_number() for _ in range(4))
        self._pages: list[int] = []
        self._awaited_footers: deque[int] = deque()
        self._bookmarks: list[tuple[int, bytes]] = []  # one for each report: its number, and its entries
        self._top_tags: list[int] = []
        self._parent_tree: list[bytes] = []
        self._id_tree: list[bytes] = []
        self._roles: dict[str, bytes] = {}
        self._parts = self._next_parent_key = 0

    def take_bytes(self) -> bytes:
        return self._writer.take_bytes()

    def add_part(self, pdf: bytes) -> list[int]:
        """Gives the number of pages of each report in it."""
        with pikepdf.open(BytesIO(pdf)) as part:
            _refuse_other_keys(part.Root, CATALOG_KEYS)
            # Ids of one width keep the tree of ids sorted, as it must be.
            copier = Copier(part, self._writer, b"P%06d" % self._parts, self._next_parent_key)
            self._parts += 1
            copier.replace(part.Root.Pages, self._page_tree)
            self._add_pages(copier)
            self._add_structure(copier)
            first_pages = self._add_bookmarks(copier)
            copier.write_all_referred_to()
            return [end - start for start, end in pairwise([*first_pages, len(part.pages)])]

    def _add_pages(self, copier: Copier) -> None:
        part = copier.part
        draw_footer = part.make_stream(b"\n/Footer Do")
        for page in part.pages:
            _refuse_other_keys(page.obj, PAGE_KEYS)
            footer = part.make_indirect(Dictionary())
            self._awaited_footers.append(self._writer.new_number())
            copier.replace(footer, self._awaited_footers[-1])
            resources = dict(page.Resources.items())  # a copy, since pages may share theirs
            drawings = dict(page.Resources.get(Name.XObject, Dictionary()).items())
            page.Resources = Dictionary(resources | {"/XObject": Dictionary(drawings | {"/Footer": footer})})
            page.Contents = Array([page.Contents, draw_footer])
            self._pages.append(copier.number(page.obj))

    def _add_structure(self, copier: Copier) -> None:
        root = copier.part.Root.StructTreeRoot
        _refuse_other_keys(root, STRUCTURE_KEYS)
        [document] = root.K.as_list()
        copier.replace(document, self._document_tag)
        self._top_tags += [copier.number(tag) for tag in document.K.as_list()]
        for key, tags in pikepdf.NumberTree(root.ParentTree).items():
            self._parent_tree.append(b"%d %b" % (self._next_parent_key + key, reference(copier.number(tags))))
        self._next_parent_key += int(root.ParentTreeNextKey)
        if Name.IDTree in root:
            names = root.IDTree.Names.as_list()
            for place in range(0, len(names), 2):
                tag = reference(copier.number(names[place + 1]))
                self._id_tree.append(b"(%b%b) %b" % (copier.id_prefix, bytes(names[place]), tag))
        self._roles |= {name: role.unparse() for name, role in root.get(Name.RoleMap, Dictionary()).items()}

    def _add_bookmarks(self, copier: Copier) -> list[int]:
        """Gives the page of the part on which each report starts."""
        outline, first_pages = copier.part.Root.Outlines, []
        copier.replace(outline, self._outline)
        for bookmark in _children(outline):
            copier.replace(bookmark, number := self._writer.new_number())
            self._bookmarks.append((number, copier.entries(bookmark, {"/Prev", "/Next"})))
            first_pages.append(pikepdf.Page(bookmark.Dest[0]).index)
        return first_pages

    def add_footers(self, pdf: bytes) -> None:
        """Each of its pages is drawn on the next page that has no footer yet."""
        with pikepdf.open(BytesIO(pdf)) as footers:
            copier = Copier(footers, self._writer)
            for page in footers.pages:
                form = page.Contents
                form.Type, form.Subtype, form.BBox, form.Resources = (
                    Name.XObject,
                    Name.Form,
                    page.MediaBox,
                    page.Resources,
                )
                copier.write(form, self._awaited_footers.popleft())
            copier.write_all_referred_to()

    def end(self, titled_as: bytes) -> None:
        """`titled_as` is a PDF with the title, authors and language that the whole is to have."""
        writer = self._writer
        pages = b"<</Type/Pages/Count %d/Kids%b>>" % (len(self._pages), references(self._pages))
        writer.put(self._page_tree, pages)
        self._write_outline()
        self._write_structure()
        with pikepdf.open(BytesIO(titled_as)) as model:
            copier, instance_id = Copier(model, writer), writer.digest()
            metadata = model.Root.Metadata.read_bytes()
            metadata = re.sub(rb"(?<=<xmpTPg:NPages>)\d+", b"%d" % len(self._pages), metadata)
            model.Root.Metadata.write(re.sub(rb"(?<=<xmpMM:InstanceID>)[^<]+", instance_id, metadata))
            shared = copier.entries(model.Root, CATALOG_KEYS - SHARED_CATALOG_KEYS)
            trees = b"/Pages %d 0 R/Outlines %d 0 R/StructTreeRoot %d 0 R"
            catalog = writer.add(b"<<%b%b>>" % (shared, trees % (self._page_tree, self._outline, self._structure)))
            info, document_id = copier.number(model.trailer.Info), model.trailer.ID[0].unparse()
            copier.write_all_referred_to()
        writer.end(b"/Root %d 0 R/Info %d 0 R/ID[%b(%b)]" % (catalog, info, document_id, instance_id))

    def _write_outline(self) -> None:
        numbers = [number for number, _ in self._bookmarks]
        for place, (number, entries) in enumerate(self._bookmarks):
            if place > 0:
                entries += b"/Prev " + reference(numbers[place - 1])
            if place + 1 < len(numbers):
                entries += b"/Next " + reference(numbers[place + 1])
            self._writer.put(number, b"<<%b>>" % entries)
        # The count is of those that show, and Typst leaves every bookmark closed.
        outline = b"<</Type/Outlines/First %d 0 R/Last %d 0 R/Count %d>>" % (numbers[0], numbers[-1], len(numbers))
        self._writer.put(self._outline, outline)

    def _write_structure(self) -> None:
        document = b"<</Type/StructElem/S/Document/P %d 0 R/K%b>>" % (self._structure, references(self._top_tags))
        self._writer.put(self._document_tag, document)
        entries = [
            b"/Type/StructTreeRoot/K" + references([self._document_tag]),
            b"/RoleMap<<%b>>" % b"".join(name.encode() + role for name, role in self._roles.items()),
            b"/ParentTree<</Nums[%b]>>/ParentTreeNextKey %d" % (b" ".join(self._parent_tree), self._next_parent_key),
            b"/IDTree<</Names[%b]>>" % b" ".join(self._id_tree) if self._id_tree else b"",
        ]
        self._writer.put(self._structure, b"<<%b>>" % b"".join(entries))


def _children(outline: Object) -> Iterator[Object]:
    bookmark = outline.get(Name.First)
    while bookmark is not None:
        yield bookmark
        bookmark = bookmark.get(Name.Next)


def _refuse_other_keys(dictionary: Object, known: set[str]) -> None:
    if others := set(dictionary.keys()) - known:
        raise ValueError(f"PDFs with {', '.join(sorted(others))} cannot be joined.")

"""Shows the texts, references and arrays of a model that was built with `elapse build -g`.

Load it with `gdb -x elapse_gdb.py MODEL`. It adds `$time()`, the simulation's clock, and `$object(R)`, the attributes
of what R refers to. The layouts are those of runtime/interface.h, and the types those of compiler/lower/dwarf.cpp.
"""
from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import gdb

SLOT_MASK = (1 << 32) - 1
CLASS_SHIFT = 49
FIRST_MODEL_CLASS = 2
ARRAY_DATA, ARRAY_LOW, ARRAY_COUNT = 1, 2, 3


def live_slot(reference: int) -> Any:
    """A pointer to the words of the object or array; None unless it is live."""
    slot = gdb.parse_and_eval("*(long **) &el_shared") + (reference & SLOT_MASK)
    try:
        return slot if reference != 0 and int(slot[0]) == reference else None
    except gdb.MemoryError:
        return None


def class_of(reference: int) -> Any:
    """The structure of its class; None for an ordinary integer."""
    number = reference >> CLASS_SHIFT
    try:
        return gdb.lookup_type(f"elapse_class_{number}").target() if number >= FIRST_MODEL_CLASS else None
    except gdb.error:
        return None


def attributes_of(reference: int) -> Any:
    kind, slot = class_of(reference), live_slot(reference)
    return slot.cast(kind.pointer()).dereference() if kind is not None and slot is not None else None


def briefly(value: Any) -> Any:
    """An object inside another is only named, since objects refer to each other in circles."""
    found = attributes_of(int(value)) if value.type.name == "integer" else None
    return value if found is None else f"a {found.type.name}"


class TextPrinter:
    def __init__(self, value: Any) -> None:
        self.value = value

    def to_string(self) -> str:
        return "" if int(self.value) == 0 else str(self.value["text"].string("utf-8", length=int(self.value["bytes"])))

    def display_hint(self) -> str:
        return "string"


class ObjectPrinter:
    def __init__(self, attributes: Any) -> None:
        self.attributes = attributes

    def to_string(self) -> str:
        return str(self.attributes.type.name)

    def children(self) -> Iterator[tuple[str, Any]]:
        for field in self.attributes.type.fields():
            yield field.name, briefly(self.attributes[field])


class ArrayPrinter:
    def __init__(self, value: Any) -> None:
        self.header = live_slot(int(value["reference"]))
        self.element = value.type["elements"].type.target()

    def to_string(self) -> str:
        if self.header is None:
            return "not reserved"
        low = int(self.header[ARRAY_LOW])
        return f"{low} to {low + int(self.header[ARRAY_COUNT]) - 1}"

    def children(self) -> Iterator[tuple[str, Any]]:
        for offset in range(0 if self.header is None else int(self.header[ARRAY_COUNT])):
            yield str(offset), briefly(self.header[ARRAY_DATA].cast(self.element.pointer())[offset])

    def display_hint(self) -> str:
        return "array"


def printer_for(value: Any) -> TextPrinter | ObjectPrinter | ArrayPrinter | None:
    kind = value.type
    if kind.code == gdb.TYPE_CODE_PTR and kind.target().name == "elapse text":
        return TextPrinter(value)
    if kind.name == "elapse array":
        return ArrayPrinter(value)
    attributes = attributes_of(int(value)) if kind.name == "integer" else None
    return None if attributes is None else ObjectPrinter(attributes)


class Time(gdb.Function):  # type: ignore[misc]
    """The simulation's clock, time.v."""

    def invoke(self) -> Any:
        return gdb.parse_and_eval("((double *) &el_shared)[1]")


class Object(gdb.Function):  # type: ignore[misc]
    """The attributes of what a reference refers to, as in $object(Ship).Load."""

    def invoke(self, reference: Any) -> Any:
        attributes = attributes_of(int(reference))
        if attributes is None:
            raise gdb.GdbError("that refers to no live object")
        return attributes


gdb.pretty_printers.append(printer_for)
Time("time")
Object("object")

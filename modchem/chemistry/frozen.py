"""Read-only mappings that pickle and hash, which `types.MappingProxyType` does not."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class FrozenMap(Mapping[_Key, _Value]):
    """A dictionary that cannot be changed."""

    def __init__(self, items: Mapping[_Key, _Value] | Iterable[tuple[_Key, _Value]] = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: _Key) -> _Value:
        return self._items[key]

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items))

    def __repr__(self) -> str:
        return repr(dict(self.items()))


class LazyMap(FrozenMap[_Key, _Value]):
    """A `FrozenMap` that makes each value from its record when it is first asked for."""

    def __init__(self, records: Mapping[_Key, Any], make: Callable[[Any], _Value]) -> None:
        super().__init__(records)
        self._make = make
        self._made: dict[_Key, _Value] = {}

    def __getitem__(self, key: _Key) -> _Value:
        if key not in self._made:
            # Of two threads that get here together, both keep the first one's value.
            self._made.setdefault(key, self._make(self._items[key]))
        return self._made[key]

    def __reduce__(self) -> tuple[object, ...]:
        return FrozenMap, (dict(self.items()),)

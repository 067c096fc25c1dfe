"""The bundled standard file as JSON, which loads without lxml or pydantic.

After editing ``data/smconfig.std.xml``, run ``python -m smconfig.snapshot``.
"""

from __future__ import annotations

import dataclasses
import functools
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from smconfig.errors import Place

if TYPE_CHECKING:
    from smconfig.definitions import Config, Definition

DATA = Path(__file__).parent / "data"
STANDARD = DATA / "smconfig.std.xml"
SNAPSHOT = DATA / "smconfig.std.json"


@functools.cache
def standard_config() -> Config:
    """The bundled standard file's definitions."""
    from smconfig.definitions import MODELS, Config

    models = {model.__name__: model for model in MODELS.values()} | {"Config": Config}
    file = str(STANDARD)

    def revive(record: dict[str, Any]) -> Definition:
        model, place = models[record.pop("is")], Place(file, record.pop("line"))
        values: dict[str, Any] = {
            key: tuple(v) if isinstance(v, list) else v for key, v in record.items()
        }
        return model(place=place, **values)

    config: Config = json.loads(SNAPSHOT.read_bytes(), object_hook=revive)
    return config


def render() -> str:
    """The snapshot that the standard file gives today, one definition on a line."""
    from smconfig.reader import read

    text = json.dumps(read(STANDARD), default=_record, separators=(",", ":"))
    return text.replace('{"is":', '\n{"is":').lstrip() + "\n"


def _record(definition: Definition) -> dict[str, object]:
    stated = {
        field.name: getattr(definition, field.name)
        for field in dataclasses.fields(definition)
        if field.compare and getattr(definition, field.name) != field.default
    }
    return {"is": type(definition).__name__, "line": definition.place.line, **stated}


if __name__ == "__main__":
    SNAPSHOT.write_bytes(render().encode())

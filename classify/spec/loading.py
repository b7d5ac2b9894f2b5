"""Where specs come from: files, the bundled folder, and Python mappings."""

import os
from collections.abc import Mapping
from pathlib import Path

import yaml

import classify
from classify.errors import ClassifyError, Source, SpecError, suggestion
from classify.limits import Limits
from classify.spec.decoding import decode
from classify.spec.model import Spec
from classify.spec.reader import read_spec


def bundled_specs() -> dict[str, Path]:
    folders = [Path(folder, "specs") for folder in reversed(classify.__path__)]
    found = {path.stem: path for folder in folders for path in folder.glob("*.yaml")}
    return dict(sorted(found.items()))


def find_spec(name: str) -> Path:
    if os.path.exists(name) and not os.path.isdir(name):
        return Path(name)
    bundled = bundled_specs()
    if name.removesuffix(".yaml") in bundled:
        return bundled[name.removesuffix(".yaml")]
    hint = suggestion(Path(name).stem, bundled) or "; `classify specs` lists the bundled ones"
    raise ClassifyError(f"'{name}' is neither a file nor a bundled spec{hint}")


def load_spec(origin: str | os.PathLike[str] | Mapping[str, object], limits: Limits) -> Spec:
    if isinstance(origin, Mapping):
        text = yaml.safe_dump(_plain(origin), sort_keys=False, allow_unicode=True, width=10**9)
        return read_spec(text, "<dict>", limits)
    path = find_spec(os.fspath(origin))
    shown = os.fspath(origin) if path == Path(origin) else path.name
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.file_bytes + 1)
    except OSError as error:
        raise ClassifyError(f"cannot read {shown}: {error.strerror}") from None
    if len(data) > limits.file_bytes:
        raise SpecError(limits.excess("file_bytes", "the file is too large"), Source("", shown, 1))
    return read_spec(decode(data, shown), shown, limits)


def _plain(value: object) -> object:
    """Python data in the types that YAML writes; sets and tuples become expressions."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return f"set([{', '.join(sorted(map(_expression, value)))}])"
    if isinstance(value, list | tuple | range):
        return [_expression(item) if isinstance(item, tuple) else _plain(item) for item in value]
    return value if value is None or type(value) in (int, str) else str(value)


def _expression(value: object) -> str:
    if isinstance(value, tuple):
        return f"({''.join(_expression(item) + ', ' for item in value)})"
    return repr(value) if isinstance(value, str) else str(_plain(value))

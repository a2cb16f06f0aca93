"""Lists what the package offers, a fact a line, so that growth only adds lines.

`python surface.py > 0.1.0.txt`, run with that release installed, made the list beside it.
"""

import dataclasses
import enum
import inspect
import typing

import qrmend
import qrmend.pyzbar
import qrmend.ray
import qrmend.rs


def of_function(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind == parameter.VAR_KEYWORD:
            [options] = typing.get_args(parameter.annotation)
            yield f"{name}(**{options.__name__})"
        elif parameter.name != "self":
            where = "by name" if parameter.kind == parameter.KEYWORD_ONLY else f"at {place}"
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            yield f"{name}({parameter.name}{default}) {where}"


def required(name, function):
    parameters = inspect.signature(function).parameters.values()
    needed = [it for it in parameters if it.default is it.empty and it.kind != it.VAR_KEYWORD]
    return f"{name} needs {' '.join(it.name for it in needed if it.name != 'self') or 'nothing'}"


def of_class(name, kind):
    if typing.is_typeddict(kind):
        yield from (f"{name}[{key!r}]" for key in sorted(kind.__optional_keys__))
        yield f"{name} needs {sorted(kind.__required_keys__)}"
    elif issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
    elif issubclass(kind, tuple):
        yield f"{name} is the tuple {' '.join(kind._fields)}"
    elif issubclass(kind, BaseException):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-3])
    else:
        if dataclasses.is_dataclass(kind):
            fields = [field.name for field in dataclasses.fields(kind)]
            yield from (f"{name}.{field}" for field in fields if not field.startswith("_"))
            yield required(name, kind)
        elif inspect.isfunction(kind.__init__):
            yield from of_item(name, kind.__init__)
        for key, member in inspect.getmembers(kind):
            if not key.startswith("_") and inspect.isfunction(member):
                yield from of_item(f"{name}.{key}", member)
            elif not key.startswith("_") and isinstance(member, property):
                yield f"{name}.{key}"


def of_item(name, item):
    if inspect.isfunction(item):
        yield from of_function(name, item)
        yield required(name, item)
    else:
        yield name
        if isinstance(item, type):
            yield from of_class(name, item)


def surface():
    for module in [qrmend, qrmend.pyzbar, qrmend.ray, qrmend.rs]:
        for name in module.__all__:
            yield from of_item(f"{module.__name__}.{name}", getattr(module, name))
    for place, column in enumerate(qrmend.ray.SCHEMA):
        yield f"qrmend.ray.SCHEMA has {column.name}: {column.type} at {place}"


if __name__ == "__main__":
    print(*surface(), sep="\n")

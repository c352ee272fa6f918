"""Runs a search in Python for kmpcheck. check/supervise/driver.h has the protocol."""

import ast
import contextlib
import io
import json
import opcode
import operator
import os
import re
import sys
import types
from typing import Any, Callable, Dict, Iterator, List, Tuple

Scope = Dict[str, Any]
Json = Dict[str, Any]
Search = Callable[[Any, Any, int, int, int], Any]
PROTOCOL = 2
LONGEST_MESSAGE = 160
TAKES_ANY_ARGUMENTS = 4  # inspect.CO_VARARGS
SCRIPT_VARIABLE = "KMPCHECK_SCRIPT"


def line_of(error: BaseException, path: str, deepest: bool = True) -> int:
    """The line of the file that the error came through, or 0."""
    lines = []
    trace = error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == path:
            lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return lines[-1 if deepest else 0] if lines else 0


def one_line(text: str) -> str:
    return re.sub(r"[^ -~]", "?", text[:LONGEST_MESSAGE])


def message_of(error: BaseException) -> str:
    return one_line(f"{type(error).__name__}: {error}".rstrip(": "))


def is_on_purpose(error: BaseException) -> bool:
    """Whether it comes from a `raise`, or is how `index` and `next` say that there is nothing."""
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    if not trace or not isinstance(error, Exception):
        return False
    if opcode.opname[trace.tb_frame.f_code.co_code[trace.tb_lasti]] == "RAISE_VARARGS":
        return not isinstance(error, (AssertionError, NotImplementedError))
    is_from_index = isinstance(error, ValueError) and re.search("not (found|in )", str(error))
    return bool(is_from_index) or isinstance(error, StopIteration)


def enter_package(path: str) -> str:
    """Lets the file import its neighbours, and returns the name of its package."""
    folder = os.path.dirname(path)
    root, name = os.path.split(folder)
    names = [name]
    while os.path.exists(os.path.join(root, "__init__.py")) and os.path.basename(root):
        root, name = os.path.split(root)
        names.insert(0, name)
    # Last, so that a neighbour such as string.py hides nothing of Python's own.
    sys.path[:] = [entry for entry in sys.path if entry != os.path.dirname(__file__)]
    sys.path += [folder, root]
    # The folder's own name may be taken, or hold a dot.
    if not names[0].isidentifier() or names[0] in sys.modules:
        names[0] = "kmpcheck_package"
        sys.modules[names[0]] = types.ModuleType(names[0])
        setattr(sys.modules[names[0]], "__path__", [os.path.join(root, name)])
    return ".".join(names)


def load(path: str) -> Scope:
    package = enter_package(path)
    # Not under its own name, by which its package may import it.
    module = types.ModuleType(package + ".kmpcheck_subject")
    module.__file__, module.__package__ = path, package
    sys.modules[module.__name__] = module
    sys.argv = [path]
    with open(path, "rb") as file:
        tree = ast.parse(file.read(), path)
    try:
        exec(compile(tree, path, "exec"), vars(module))
    except EOFError as error:
        # It asked for input. Of what follows, only the definitions are wanted.
        line = line_of(error, path, deepest=False)
        kinds = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
        tree.body = [part for part in tree.body if part.lineno > line and isinstance(part, kinds)]
        exec(compile(tree, path, "exec"), vars(module))
    return vars(module)


def type_in(annotation: object) -> str:
    words = set(re.findall(r"\w+", str(annotation)))
    if words & {"str", "AnyStr"}:
        return "text"
    return "bytes" if words & {"bytes", "bytearray", "memoryview"} else ""


def is_function(value: object) -> bool:
    """Unlike isinstance, this runs no code of a proxy's."""
    return issubclass(type(value), types.FunctionType)


def unwrapped(function: Any) -> Any:
    """The function behind a decorator that hides its parameters, as one without `wraps` does."""
    if not is_function(function) or hasattr(function, "__wrapped__"):
        return function
    if function.__code__.co_argcount or not function.__code__.co_flags & TAKES_ANY_ARGUMENTS:
        return function
    held = []
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # It is empty.
            held.append(cell.cell_contents)
    inner = [value for value in held if is_function(value)]
    return inner[0] if len(inner) == 1 else function


def parameters(function: Any, skipped: int = 0, wanted: int = -1) -> List[Json]:
    """Those that are required. With `wanted`, optional ones up to that many, and the next."""
    import inspect  # Slow to import, and only the list needs it.

    # Since Python 3.14 annotations are evaluated late, and need not be able to.
    formats = getattr(sys.modules.get("annotationlib"), "Format", None)
    options: Dict[str, Any] = {"annotation_format": formats.FORWARDREF} if formats else {}
    function = unwrapped(function)
    try:
        every = list(inspect.signature(function, **options).parameters.values())[skipped:]
    except (TypeError, ValueError):
        return []
    plain = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    given = [p for i, p in enumerate(plain) if p.default is p.empty or i < wanted]
    listed: List[Json] = [{"name": p.name, "type": type_in(p.annotation)} for p in given]
    if wanted >= 0 and len(plain) > len(given):
        listed.append({"name": plain[len(given)].name, "optional": True})
    return listed


def names_in(code: object) -> Iterator[str]:
    if isinstance(code, types.CodeType):
        yield from code.co_names
        for constant in code.co_consts:
            yield from names_in(constant)


def functions_behind(value: object) -> Iterator[str]:
    """Those that another name, or a table, leads to."""
    items = value.values() if isinstance(value, dict) else value
    for item in items if isinstance(items, (list, tuple, type({}.values()))) else [value]:
        if isinstance(item, types.FunctionType):
            yield item.__name__


def described(name: str, value: Any, reached_as: str, taken: List[Json]) -> Json:
    function = getattr(value, "__wrapped__", unwrapped(value))
    code = getattr(function, "__code__", None)
    scope = getattr(function, "__globals__", {})
    uses = list(names_in(code))
    uses += [behind for used in uses for behind in functions_behind(scope.get(used))]
    offered = scope.get("__all__")
    is_in_table = reached_as.endswith("]")
    return {
        "name": name,
        "indirect": is_in_table or unwrapped(value) is not value or name.endswith("__contains__"),
        "public": not name.split(".")[-1].startswith("_"),
        "line": getattr(code, "co_firstlineno", 0),
        "uses": " ".join(uses),
        "withheld": isinstance(offered, (list, tuple)) and name.split(".")[0] not in offered,
        "reached_as": reached_as,
        "parameters": taken,
    }


def methods(name: str, owner: type) -> Iterator[Json]:
    first = parameters(owner)
    for key, member in vars(owner).items():
        if key.startswith("__") and key not in ("__call__", "__contains__"):
            continue
        if isinstance(member, (staticmethod, classmethod)):
            own = parameters(getattr(owner, key), wanted=2)
            yield described(f"{name}.{key}", getattr(owner, key), f"{name}.{key}", own)
        elif isinstance(member, types.FunctionType):
            own = parameters(member, 1, 2 - len(first))
            method = described(f"{name}.{key}", member, name, first + own)
            yield {**method, "constructed": len(first)}


def lambdas_in_tables(scope: Scope) -> Iterator[Tuple[str, str, Any]]:
    for name, table in scope.items():
        for key, value in table.items() if issubclass(type(table), dict) else ():
            is_lambda = is_function(value) and value.__name__ == "<lambda>"
            if is_lambda and isinstance(key, str) and key.isidentifier():
                yield f"{name}.{key}", f"{name}[{key!r}]", value


def functions(scope: Scope) -> Iterator[Json]:
    seen = set()
    named = [(name, name, value) for name, value in scope.items()]
    for name, reached_as, value in named + list(lambdas_in_tables(scope)):
        modules = [getattr(each, "__module__", None) for each in (value, unwrapped(value))]
        if id(value) in seen or scope["__name__"] not in modules:
            continue
        seen.add(id(value))
        if isinstance(value, type):
            yield from methods(name, value)
        elif callable(value):
            yield described(name, value, reached_as, parameters(value, wanted=2))


def search_of(call: str, scope: Scope) -> Search:
    # `from` is a keyword here. Strings are passed over.
    words = r"""("(?:\\.|[^"])*"|'(?:\\.|[^'])*')|\bfrom\b"""
    call = re.sub(words, lambda found: found[1] or "kmpcheck_from", call)
    code = compile(f"lambda text, pattern, n, m, kmpcheck_from: ({call}\n)", "--call", "eval")
    search: Search = eval(code, scope)
    return search


def printed_by(search: Search, *arguments: Any) -> str:
    sys.stdout = output = io.StringIO()
    answer = search(*arguments)
    if isinstance(answer, types.GeneratorType):
        list(answer)
    return "printed " + output.getvalue().encode("latin-1", "replace").hex()


def reply_to(answer: Any) -> str:
    if answer is None:
        return "null"
    if isinstance(answer, bool) or type(answer).__name__ in ("bool", "bool_"):  # NumPy's too
        return "true" if answer else "false"
    if hasattr(answer, "__iter__") and not isinstance(answer, (str, bytes, bytearray, dict)):
        answer = list(answer)
        if all(hasattr(offset, "__index__") for offset in answer):
            return "list " + " ".join(map(str, map(operator.index, answer)))
    elif hasattr(answer, "__index__"):
        return str(operator.index(answer))
    return "other " + one_line(repr(answer))


def answer(search: Search, path: str, order: Json, request: List[str]) -> str:
    encoding = "utf-32-le" if order["unit"] == 4 else "latin-1"

    def decode(field: str) -> Any:
        data = bytes.fromhex(field.strip("-"))
        return data if order["bytes"] else data.decode(encoding, "surrogatepass")

    pattern, text = map(decode, request[:2])
    n = int(request[2]) if order["bound"] else len(text)
    start = int(request[-1]) if order["start"] else 0
    arguments = text, pattern, n, len(pattern), start
    try:
        return printed_by(search, *arguments) if order["printed"] else reply_to(search(*arguments))
    except BaseException as error:  # sys.exit too
        message = message_of(error)
        if "catches" in order and message.startswith(order["catches"]) and is_on_purpose(error):
            return str(order["caught"])
        return f"raised {line_of(error, path)} {message}"


def serve(search: Search, path: str, order: Json) -> None:
    with open(3, "rb", 1 << 16) as requests, open(4, "wb") as replies:
        replies.write(b"ready\n")
        replies.flush()
        for line in requests:
            replies.write(answer(search, path, order, line.decode().split()).encode() + b"\n")
            replies.flush()


def main(name: str, order: Json) -> None:
    if order["protocol"] != PROTOCOL:
        sys.exit(f"Error: this driver speaks protocol {PROTOCOL}")
    path = os.path.abspath(name)
    os.environ[SCRIPT_VARIABLE] = path
    # What it prints is thrown away, and must not fail for its encoding.
    sys.stdout = open(os.dup(1), "w", encoding="utf-8", errors="replace")
    try:
        scope = load(path)
        search = search_of(order.get("call", "None"), scope)
    except BaseException as error:
        line = line_of(error, path)
        sys.exit(message_of(error) + (f" (line {line})" if line else ""))
    if "list" in order:
        with open(4, "w", encoding="utf-8") as out:
            out.write(json.dumps(list(functions(scope))))
    else:
        serve(search, path, order)


# A worker that multiprocessing starts afresh runs this file, and must find the script's functions.
if __name__ == "__mp_main__":
    load(os.environ[SCRIPT_VARIABLE])

if __name__ == "__main__":
    main(sys.argv[1], json.loads(sys.argv[2]))
    os._exit(0)  # Threads that it started must not hold us up.

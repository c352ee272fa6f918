"""Runs a search in Python for kmpcheck. driver.js does the same for JavaScript.

driver.py FILE list OUT [CALL]
    Writes a line NAME, RANK, TYPE, FORM, PARAMETERS to OUT for each function, with tabs between.
    RANK is "public" or "private". TYPE is "text" or "bytes" if its annotations say so, or empty.
    FORM is a call with @ for each parameter. The last parameter ends in "?" if it can be left out.
driver.py FILE text|bytes|printed CALL OPTIONS [EXCEPTION]
    Reads requests from file 3, as a command does under the contract that OPTIONS declare. Answers
    on file 4: a number, "null", "true", "false", "list K" and K offsets, "printed K" and K lines of
    hex, "raised LINE MESSAGE" or "other TEXT". To "hello" it says 0. An exception whose message
    begins with EXCEPTION is answered with CAUGHT_EXCEPTION if it was raised on purpose.
"""

import ast
import io
import opcode
import operator
import os
import re
import sys
import types
from typing import Any, Callable, Dict, Iterator, List, NamedTuple, Tuple

Scope = Dict[str, Any]
Search = Callable[[Any, Any, int, int, int], Any]
LONGEST_MESSAGE = 160
CAUGHT_EXCEPTION = str(-(2**31))
SCRIPT_VARIABLE = "KMPCHECK_SCRIPT"


class Parameter(NamedTuple):
    name: str
    type: str  # "text", "bytes" or ""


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


def parameters(function: Any, skipped: int = 0, wanted: int = -1) -> List[Parameter]:
    """Those that are required. With `wanted`, optional ones up to that many, and the next."""
    import inspect  # Slow to import, and only the list needs it.

    # Since Python 3.14 annotations are evaluated late, and need not be able to.
    formats = getattr(sys.modules.get("annotationlib"), "Format", None)
    options: Dict[str, Any] = {"annotation_format": formats.FORWARDREF} if formats else {}
    try:
        every = list(inspect.signature(function, **options).parameters.values())[skipped:]
    except (TypeError, ValueError):
        return []
    plain = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    given = [p for i, p in enumerate(plain) if p.default is p.empty or i < wanted]
    optional = [Parameter(p.name + "?", "") for p in plain[len(given):][:wanted >= 0]]
    return [Parameter(p.name, type_in(p.annotation)) for p in given] + optional


def slots(taken: List[Parameter]) -> str:
    return "(" + ", ".join("@" for _ in taken) + ")"


def methods(name: str, owner: type) -> Iterator[Tuple[str, str, List[Parameter]]]:
    first = parameters(owner)
    for key, member in vars(owner).items():
        unbound = isinstance(member, (staticmethod, classmethod))
        if key.startswith("__") or not (unbound or isinstance(member, types.FunctionType)):
            continue
        before = [] if unbound else first
        own = parameters(getattr(owner, key), 0 if unbound else 1, 2 - len(before))
        receiver = name if unbound else name + slots(before)
        yield f"{name}.{key}", f"{receiver}.{key}{slots(own)}", before + own


def functions(scope: Scope) -> Iterator[Tuple[str, str, List[Parameter]]]:
    seen = set()
    for name, value in list(scope.items()):
        if id(value) in seen or getattr(value, "__module__", None) != scope["__name__"]:
            continue
        seen.add(id(value))
        if isinstance(value, type):
            yield from methods(name, value)
        elif callable(value):
            own = parameters(value, wanted=2)
            yield name, name + slots(own), own


def line_about(function: str, form: str, taken: List[Parameter]) -> str:
    rank = "private" if function.split(".")[-1].startswith("_") else "public"
    annotated = {parameter.type for parameter in taken if parameter.type}
    agreed = annotated.pop() if len(annotated) == 1 else ""
    return "\t".join([function, rank, agreed, form, " ".join(p.name for p in taken)])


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
    lines = re.findall(".{1,160}", output.getvalue().encode("latin-1", "replace").hex())
    return "\n".join([f"printed {len(lines)}", *lines])


def reply_to(answer: Any) -> str:
    if answer is None:
        return "null"
    if isinstance(answer, bool) or type(answer).__name__ in ("bool", "bool_"):  # NumPy's too
        return "true" if answer else "false"
    if hasattr(answer, "__iter__") and not isinstance(answer, (str, bytes, bytearray, dict)):
        answer = list(answer)
        if all(hasattr(offset, "__index__") for offset in answer):
            return "\n".join([f"list {len(answer)}", *map(str, map(operator.index, answer))])
    elif hasattr(answer, "__index__"):
        return str(operator.index(answer))
    return "other " + one_line(repr(answer))


def serve(search: Search, path: str, mode: str, options: str, none: str = "") -> None:
    encoding = "utf-32-le" if "--unit 4" in options else "latin-1"

    def decode(field: str) -> Any:
        data = bytes.fromhex(field.strip("-"))
        return data if mode == "bytes" else data.decode(encoding, "surrogatepass")

    with open(3, "rb", 1 << 16) as requests, open(4, "wb") as replies:
        for line in requests:
            reply = "0"
            if line != b"hello\n":
                fields = line.decode().split()
                pattern, text = map(decode, fields[:2])
                n = int(fields[2]) if "strnstr" in options else len(text)
                start = int(fields[-1]) if "--start" in options else 0
                arguments = text, pattern, n, len(pattern), start
                try:
                    if mode == "printed":
                        reply = printed_by(search, *arguments)
                    else:
                        reply = reply_to(search(*arguments))
                except BaseException as error:  # sys.exit too
                    reply = f"raised {line_of(error, path)} {message_of(error)}"
                    if none and message_of(error).startswith(none) and is_on_purpose(error):
                        reply = CAUGHT_EXCEPTION
            replies.write(reply.encode() + b"\n")
            replies.flush()


def main(name: str, mode: str, *rest: str) -> None:
    path = os.path.abspath(name)
    os.environ[SCRIPT_VARIABLE] = path
    calls = rest[1:] if mode == "list" else rest[:1]
    # What it prints must not fail for its encoding, nor bury the cause of a load error.
    sys.stdout = open(os.devnull, "w", encoding="utf-8", errors="replace")
    try:
        scope = load(path)
        searches = [search_of(call, scope) for call in calls]
    except BaseException as error:
        line = line_of(error, path)
        sys.exit(message_of(error) + (f" (line {line})" if line else ""))
    if mode != "list":
        serve(searches[0], path, mode, *rest[1:])
        return
    with open(rest[0], "w", encoding="utf-8") as out:
        for function in functions(scope):
            print(line_about(*function), file=out)


# A worker that multiprocessing starts afresh runs this file, and must find the script's functions.
if __name__ == "__mp_main__":
    load(os.environ[SCRIPT_VARIABLE])

if __name__ == "__main__":
    main(*sys.argv[1:])
    os._exit(0)  # Threads that it started must not hold us up.

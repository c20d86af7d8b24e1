"""The layers are held by .importlinter, which takes the compiled `_core` for the package itself."""

import ast
from pathlib import Path

import jondo


def test_no_module_imports_from_the_packages_init():
    found = [
        f"{path}:{node.lineno}"
        for path in Path(jondo.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if (isinstance(node, ast.ImportFrom) and node.module == "jondo")
        or (isinstance(node, ast.Import) and "jondo" in [alias.name for alias in node.names])
    ]
    assert not found, "name the module itself, as in `import jondo._core as _core`"

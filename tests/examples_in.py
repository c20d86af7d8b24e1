"""Run a page's examples in order, in the current folder: python examples_in.py PAGE

Its Python blocks share their names, as they would at a prompt. A comment on the line before a
block may say `not run`, or `needs PROGRAM`.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"(?:^ *<!-- (.*) -->\n)?^( *)```(python|sh)\n((?s:.*?))^ *```", re.MULTILINE)


def examples(page):
    """The language and code of each block, with blank lines ahead to keep its line numbers."""
    text = Path(page).read_text("utf-8")
    for match in BLOCK.finditer(text):
        note, indent, language, code = match.groups("")
        if note == "not run" or (note.startswith("needs ") and not shutil.which(note[6:])):
            continue
        code = re.sub(f"(?m)^{indent}", "", code)
        yield language, "\n" * text.count("\n", 0, match.start(4)) + code


if __name__ == "__main__":
    names = {"__name__": "__main__"}
    for language, code in examples(sys.argv[1]):
        if language == "python":
            exec(compile(code, sys.argv[1], "exec"), names)
        elif status := subprocess.call(["sh", "-exc", code]):
            sys.exit(status)

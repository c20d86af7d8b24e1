import pytest

from scripts import includes


@pytest.mark.parametrize(
    ("file", "line", "allowed"),
    [
        ("paper/melodia/a.cpp", '#include "paper/labels.h"', True),
        ("learned/a.h", '#include "dsp/stft.h"', True),
        ("dsp/a.h", "#include <xsimd/xsimd.hpp>", True),
        ("paper/a.cpp", '#include "learned/model.h"', False),
        ("dsp/a.cpp", '#include "music/note.h"', False),
        ("dsp/a.cpp", "#  include <music/note.h>", False),
        ("dsp/a.cpp", '#include "dsp/../music/note.h"', False),
        ("dsp/a.cpp", '#include "stft.h"', False),
        ("elsewhere/a.cpp", "", False),
    ],
)
def test_includes_point_down_the_layers(file, line, allowed, tmp_path):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(line)
    assert len(list(includes.faults(tmp_path))) == (not allowed)

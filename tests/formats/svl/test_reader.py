import bz2

import numpy as np
import pytest

from jondo import FormatError, JondoWarning
from jondo._formats.annotation import read_notes, read_pitch

CURVE = [f'frame="{441 * i}" value="{220 + i}" label=""' for i in (1, 2, 3, 4)]
NOTE = ['frame="22050" value="440" duration="11025" level="0.8" label="A4"']


def layer(points, model='dimensions="2" units="Hz"', name="", number=1):
    listed = "".join(f"<point {point}/>\n" for point in points)
    return (
        f'<model name="{name}" sampleRate="44100" type="sparse" dataset="{number}" {model}/>\n'
        f'<dataset id="{number}">\n{listed}</dataset>\n'
    )


def svl(*layers, doctype="<!DOCTYPE sonic-visualiser>"):
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n{doctype}\n'
    return f"{head}<sv><data>\n{''.join(layers)}</data><display/></sv>\n"


@pytest.mark.parametrize(
    "content",
    [
        svl(layer(CURVE)),
        svl(layer(CURVE[::-1])),
        svl(layer(CURVE, 'dimensions="2" units=""')),
        svl(layer(CURVE, name="Soleá")).encode("utf-16"),
        svl(layer(CURVE[:2], 'dimensions="2" units="dB"', number=2), layer(CURVE)),
        svl(layer(CURVE[:2], name="Melody", number=2), layer(CURVE, name="Pitch")),
        bz2.compress(svl('<model type="wavefile" file="a.wav"/>', layer(CURVE)).encode()),
    ],
    ids=["plain", "unsorted", "no unit", "utf-16", "beside a level", "by name", "session"],
)
def test_pitch_layers(saved, content):
    times, hz = read_pitch(saved(content))
    assert (times.tolist(), hz.tolist()) == ([0.01, 0.02, 0.03, 0.04], [221, 222, 223, 224])


@pytest.mark.parametrize(
    ("subtype", "units", "value"),
    [("note", "Hz", 440), ("flexinote", "Hz", 440), ("note", "MIDI Pitch", 69), ("note", "", 69)],
)
def test_note_layers(saved, subtype, units, value):
    model = f'dimensions="3" subtype="{subtype}" units="{units}"'
    regions = layer(NOTE, 'dimensions="3" subtype="region"', number=2)
    content = svl(regions, layer([NOTE[0].replace("440", str(value))], model))
    assert read_notes(saved(content)) == pytest.approx(np.array([[0.5, 0.25, 69]]))


def test_a_point_dragged_onto_another(saved):
    with pytest.warns(JondoWarning, match="two points at one time"):
        hz = read_pitch(saved(svl(layer([*CURVE, 'frame="882" value="300"']))))[1]
    assert hz.tolist() == [221, 300, 223, 224]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (svl(layer(CURVE), layer(CURVE, number=2)), "several pitch layers"),
        (svl(layer(NOTE, 'dimensions="3" subtype="note"')), "no pitch curve"),
        (svl(layer(CURVE)).replace("44100", "0"), "line 4: .*no sample rate"),
        (svl(layer(CURVE)).replace('"222"', '"high"'), "line 7: the value 'high'"),
        (svl(layer(CURVE)).replace('"1764"', '"1e15"'), "12 hours"),
        (svl(layer(CURVE))[:-30], "XML is broken"),
        (svl(layer(CURVE), doctype='<!DOCTYPE sv [<!ENTITY a "b">]>'), "declarations"),
        (svl(layer(CURVE), doctype='<!DOCTYPE sv SYSTEM "other.dtd">'), "declarations"),
        (svl("<a>" * 99), "nested"),
        ("<html></html>", "not a layer"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(saved, content, message):
    with pytest.raises(FormatError, match=message):
        read_pitch(saved(content))

import unicodedata

import pytest
from corpus.archives import PATTERN, rows_of
from study.melodies import joined, melody, result, with_form

import jondo

ONE = result(melody(1, phrases=1))
SHEET = 'name,style,year\nana,Alcalá,1910\nsub/iñaki,"Cádiz, vieja",1922\n'


@pytest.fixture
def folder(tmp_path):
    ONE.save(tmp_path / "results/ana.json")
    ONE.save(tmp_path / "results/sub/iñaki.notes.csv")
    return tmp_path / "results"


def read(folder, sheet, **keywords):
    path = folder.parent / "singers.csv"
    path.write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
    return jondo.Corpus(folder, path, **keywords)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "sheet",
    [
        SHEET,
        SHEET.encode("utf-8-sig"),
        SHEET.encode("cp1252"),
        SHEET.encode("mac_roman"),
        SHEET.replace("\n", "\r"),
        unicodedata.normalize("NFD", SHEET),
        "name\tstyle\tyear\r\nana\tAlcalá\t1910\r\niñaki\tCádiz, vieja\t1922\r\n".encode("utf-16"),
        "sep=;\r\nMy singers;;\r\n;;\r\n Name ;style;year;;\r\nANA.json;Alcalá ;1910;;\r\n;;\r\n"
        "D:\\archive\\sub\\iñaki.mp3;Cádiz, vieja;1922\r\n",
        ',style,year,nombre\n1,Alcalá,1910,ana.flac\n2,"Cádiz,\nvieja",1922,iñaki.notes.csv\n',
        SHEET + SHEET,
        '"","name","verse","style","year"\n"1","ana",NA,"Alcalá",1910\n"2","ana",NA,NA,NA\n'
        '"3","iñaki",1,"Cádiz, vieja",1922\n',
        SHEET.replace("1910", "1910.0").replace("1922", "1922.0") + "ana,,\n",
    ],
)
def test_a_table_is_read_as_people_save_it(folder, sheet):
    table = read(folder, sheet).verses()
    assert table["recording"] == ["ana", "sub/iñaki"]
    assert (table["style"], table["year"]) == (["Alcalá", "Cádiz, vieja"], [1910, 1922])


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("", "has no column called 'name'"),
        ("singer,style\nana,x\n", "has no column called 'name'"),
        ("name,style,Style\nana,x,y\n", "two columns called 'style'"),
        ("name,style\nana,Cádiz, vieja\n", "line 2: has 3 cells under 2 headings"),
        ("name,style\nana,x\nana.json,y\n", "line 3: gives ana.json another style than line 2"),
        ("name,verse\nana,first\n", "line 2: the verse must be a number"),
        ('name,style\nana,"x\niñaki,y\n', "quotation mark is not closed"),
        (b"PK\3\4\0\0\0\1", "save the table as CSV"),
    ],
)
def test_a_table_that_is_unclear_is_refused_with_its_line(folder, sheet, cause):
    with pytest.raises(jondo.FormatError, match=f"singers.csv.*{cause}"):
        read(folder, sheet)


def test_rows_that_match_nothing_and_recordings_with_no_row_are_listed(folder):
    with pytest.warns(jondo.JondoWarning) as caught:
        corpus = read(folder, "name,verse,style\nana,,x\nanna,,y\nana,7,z\n")
    assert corpus.unmatched == ["anna", "ana, verse 7"]
    assert "2 rows match nothing: anna, ana, verse 7" in str(caught[0].message)
    assert "has no row for sub/iñaki" in str(caught[1].message)
    assert corpus.verses()["style"] == ["x", None]


def test_a_name_that_two_folders_share_labels_neither(folder):
    ONE.save(folder / "other/iñaki.json")
    with pytest.warns(jondo.JondoWarning) as caught:
        corpus = read(folder, "name,style\nana,x\niñaki,y\nother/iñaki,z\n")
    assert "iñaki could be other/iñaki, sub/iñaki" in str(caught[0].message)
    assert corpus.verses()["style"] == ["x", "z", None]


def test_each_verse_can_have_its_own_row():
    two = with_form(
        result(joined(melody(1, 1), melody(2, 1)), "tape"), [(0, 14, "")], [(14, 28, "")]
    )
    columns = {"name": ["tape"] * 2, "verse": [float("nan"), 2.0], "style": ["alta", "baja"]}
    corpus = jondo.Corpus([two], columns | {"singer": ["ana", None]})
    assert [(it["style"], it["singer"]) for it in rows_of(corpus.verses())] == [
        ("alta", "ana"),
        ("baja", "ana"),
    ]
    assert corpus.where(style="baja").table()["onset"] == [n.onset for n in two.notes[14:]]


def test_letra_is_the_verse_where_it_holds_numbers(folder):
    with pytest.warns(jondo.JondoWarning):
        assert read(folder, "nombre;letra\nana;2\n").unmatched == ["ana, verse 2"]
    assert read(folder, "nombre;letra\nana;Ay\niñaki;2\n").verses()["letra"] == ["Ay", "2"]


def test_a_pattern_reads_the_names_and_the_table_overrules_it(archive):
    sheet = {"name": ["solea-alta-ana-1910"], "Style": ["nueva"]}
    first, second, *_ = rows_of(jondo.Corpus(archive, sheet, pattern=PATTERN).verses())
    assert (first["style"], first["singer"], first["year"]) == ("nueva", "ana", 1910)
    assert (second["style"], second["singer"], second["year"]) == ("alta", "iñaki", 1911)


def test_a_pattern_may_name_folders_and_says_what_it_does_not_fit(tmp_path):
    paths = [ONE.save(tmp_path / name) for name in ("alta/01 - ana (x).json", "notes.json")]
    with pytest.warns(jondo.JondoWarning, match="does not fit notes"):
        table = jondo.Corpus(paths, pattern="{style}/{} - {singer} (x)").verses()
    assert (table["style"], table["singer"]) == (["alta", None], ["ana", None])


@pytest.mark.parametrize("pattern", ["solea", "{a}{b}", "{a}-{A}", 3])
def test_a_pattern_that_is_none_is_refused(archive, pattern):
    with pytest.raises(jondo.OptionError, match="pattern must be like"):
        jondo.Corpus(archive, pattern=pattern)

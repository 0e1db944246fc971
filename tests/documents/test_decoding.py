import io
import unicodedata

import pytest

from refmine.errors import InputError
from refmine.inputs.decoding import decode, open_text
from refmine.inputs.streams import CHUNK_SIZE

TEXT = "Núñez, Á. “Educação e saúde”, 3–9.\nMüller, É. Rivières.\n"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_common_way_of_saving_gives_the_same_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "f") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "mac-roman"),
        ("Núñez, A. Educación física y ríos.\n", "cp850"),
        ("Петров А. Б. Реки и города северной России // Вопросы географии. 2011.\n" * 3, "cp1251"),
        ("张伟，李明．中国北方河流与城市的发展研究[J]．地理研究，2011．\n" * 3, "gb18030"),
        ('<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>', "iso8859-2"),
    ],
)
def test_other_code_pages_are_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize("padding", range(CHUNK_SIZE - 5, CHUNK_SIZE + 1))
def test_accents_and_line_ends_survive_the_edge_of_a_chunk(padding):
    text = "x" * padding + "é\r\nñ"
    assert decode(unicodedata.normalize("NFD", text).encode(), "f") == text.replace("\r", "")


def test_a_windows_line_late_in_a_utf8_file_is_read():
    data = TEXT.encode() * 2000 + TEXT.encode("cp1252")
    assert decode(data, "f") == TEXT * 2001


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bytes(range(256)), "binary"),
        (bytes(100), "binary"),
        (b"%PDF-1.7 words", "a PDF"),
        ("a\nb\n".encode("utf-16") + b"\x00\xd8x\x00", "line 3: the text is not valid UTF-16"),
    ],
)
def test_what_is_not_text_is_refused_by_name(data, cause):
    with pytest.raises(InputError, match=f"^f.*{cause}"):
        decode(data, "f")


def test_a_stream_is_read_lazily_and_left_open():
    stream = io.BytesIO(TEXT.encode() * 50_000)
    with open_text(stream, "f") as text:
        assert text.readline() == TEXT.splitlines(keepends=True)[0]
    assert stream.tell() <= 2 * CHUNK_SIZE


def test_a_replacement_character_in_valid_utf8_is_not_taken_for_damage():
    text = "\ufffd" * 30 + " río"
    assert decode(text.encode(), "a.txt") == text

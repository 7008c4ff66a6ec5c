import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import plain_text

from gasbim.formats.dxf.write.escaping import encoded, field_tags, text_value


@pytest.mark.parametrize(
    "typed", ["%%c22", "%%%u %%065", "10 % y 5 %", "a^Jb^ c", r"\U+0041", r"{\H9x;a\Pb}"]
)
def test_a_reader_of_control_codes_shows_what_was_typed(typed):
    assert plain_text(decode_dxf_unicode(text_value(typed))).replace("\u200c", "") == typed


def test_a_text_cannot_break_its_line():
    assert text_value("a\r\nb\x00\udcff") == "a  b  "


def test_what_a_code_page_lacks_is_escaped():
    assert encoded("Ø→🔥", "cp1252") == b"\xd8\\U+2192?"


def test_a_field_fits_an_xdata_string_in_any_encoding():
    ((_, value),) = field_tags({"text": "Ø" * 300})
    assert value == "text=" + "Ø" * ((255 - 5) // 7)

import pytest

from gasbim.formats.dxf.write import template_dxf
from gasbim.model.language import Language, Locale
from gasbim.model.parts import ApplianceType, Kind
from gasbim.vocabulary import load_vocabulary
from tests.formats.dxf.write.files import audit, reopened, saved, source_of

LOCALES = [Locale(Language.EN), Locale(Language.ES, ",")]


@pytest.mark.parametrize(
    ("locale", "code"), [(LOCALES[0], None), *((LOCALES[1], c) for c in ("es", "mx", "co"))]
)
def test_its_blocks_are_read_as_every_kind_of_part(tmp_path, locale, code):
    document = reopened(tmp_path, template_dxf(locale))
    vocabulary = load_vocabulary().under_code(code)
    legend = document.modelspace().query("INSERT").first.block()
    parts = [vocabulary.part_named(insert.dxf.name) for insert in legend.query("INSERT")]
    assert {part.kind for part in parts} == set(Kind) - {Kind.JUNCTION}
    assert [part.type or ApplianceType.OTHER for part in parts if part.kind is Kind.APPLIANCE] == [
        *ApplianceType
    ]
    assert sum(bool(part.closed) for part in parts) == 1
    assert not audit(document)


@pytest.mark.parametrize("locale", LOCALES)
def test_untouched_it_holds_no_pipe_and_no_rating(tmp_path, locale):
    source = source_of(saved(tmp_path, template_dxf(locale)))
    assert source.sketch.runs == ()
    assert {attdef.dxf.text for block in source.document.blocks for attdef in block.attdefs()} == {""}
    assert source.document.header["$CLAYER"] == "GAS"

import pytest

from gasbim.model.language import Language, Locale, say
from gasbim.reports.chapters import compose
from gasbim.reports.document import Paragraph
from gasbim.reports.record import recorded


@pytest.mark.parametrize(
    ("template", "kept"),
    [
        ("Se ha leído en {x}. Si no es así, indique --unit.", "Se ha leído en m."),
        ("Falta el gas. Indíquelo con --gas, o con 'name' en [gas].", "Falta el gas."),
        ("No hay unidad. Se ha tomado {x}; si no lo es, use --unit.", "No hay unidad. Se ha tomado m."),
        ("Se ha leído así. {x} Si no es así, indique --unit.", "Se ha leído así. m"),
        ("Falta. Ponga un regulador, o indique regulated = true.", "Falta. Ponga un regulador."),
        ('Los superan. Para contarlos, ponga fittings = "counted" en [project].', "Los superan."),
        ("No evapora. Necesita un vaporizador.", "No evapora. Necesita un vaporizador."),
        ("Indique algo.", "Indique algo."),
    ],
)
def test_advice_on_the_program_goes_and_facts_and_remedies_stay(template, kept):
    assert Locale(Language.ES).text(recorded(say("", template, x="m"))) == kept


def test_the_user_s_words_are_not_cut():
    label = "Oven. Use --unit [x]"
    message = say("'{label}' was assumed. Give its 'power'.", "", label=label)
    assert str(recorded(message)) == f"'{label}' was assumed."


@pytest.mark.parametrize("language", ["es", "en"])
def test_every_assumption_is_in_the_report_and_no_option_or_line_of_a_file(building, language):
    dossier = building(f'language = "{language}"\n')
    given = [dossier.design.locale.text(f.message) for f in dossier.design.findings if f.is_assumption]
    (chapter,) = (chapter for chapter in compose(dossier).chapters if chapter.key == "assumptions")
    printed = [block.text for block in chapter.blocks[1:] if isinstance(block, Paragraph)]
    assert len(printed) == len(given) >= 4
    for mark in ("--code", "[project]", "job.toml", "'power'"):
        assert mark in " ".join(given) and mark not in " ".join(printed)

import ast
import string
from pathlib import Path

import gasbim
from gasbim.model.language import Language, Locale, say
from gasbim.model.parts import Kind


def test_a_country_chooses_its_terms_and_decimal_mark():
    message = say("{kind} at {p} mbar", "{kind} a {p} mbar", kind=Kind.METER, p=19.5)
    assert Locale(Language.ES, ",", {"meter": "medidor"}).text(message) == "medidor a 19,5 mbar"
    assert str(message) == "meter at 19.5 mbar"


def test_a_users_text_is_never_a_template():
    assert str(say("{name}", "{name}", name="{x.__class__} 1.5")) == "{x.__class__} 1.5"


def _fields(template):
    return {name.split(".")[0].split("[")[0] for _, name, _, _ in string.Formatter().parse(template) if name}


def _messages():
    for path in Path(gasbim.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_say = isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] == "say"
            if is_say and len(call.args) == 2 and all(isinstance(a, ast.Constant) for a in call.args):
                yield (
                    f"{path.name}:{call.lineno}",
                    [a.value for a in call.args],
                    {k.arg for k in call.keywords},
                )


def test_every_message_is_given_the_values_that_both_languages_name():
    """Many are shown only on a rare fault, or only in Spanish."""
    messages = list(_messages())
    lacking = [
        place
        for place, templates, names in messages
        if None not in names and not all(_fields(template) <= names for template in templates)
    ]
    assert len(messages) > 300
    assert lacking == []

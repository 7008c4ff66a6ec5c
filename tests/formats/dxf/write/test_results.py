"""Pipes that cannot be found again in the file get no results, rather than another's."""

import io

from tests.formats.dxf.write.test_round_trip import house, sized


def test_pipes_known_neither_by_handle_nor_by_order_are_counted(tmp_path):
    document = house()
    stream = io.StringIO()
    document.write(stream)
    # A circle of the paper space comes first, with no flag to say so, and with a handle already in use.
    owner, handle = document.paperspace().layout_key, document.paperspace()[-1].dxf.handle
    tags = f"0 CIRCLE 5 {handle} 330 {owner} 100 AcDbEntity 8 0 100 AcDbCircle 10 0 20 0 40 1 "
    circle = tags.replace(" ", "\n")
    content = stream.getvalue().replace("ENTITIES\n", f"ENTITIES\n{circle}", 1).encode()
    _, data, findings = sized(tmp_path, content)
    (finding,) = (each for each in findings if each.code == "results-not-stored")
    assert finding.severity == "info" and str(finding.message).startswith("3 pipes")
    assert b"p_out_mbar=" not in data and data.count(b"\nsection=") == 3
    _, data, findings = sized(tmp_path, document)
    assert data.count(b"p_out_mbar=") == 3 and not findings

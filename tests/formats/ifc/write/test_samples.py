import pytest

from gasbim.pipeline.steps import compute
from samples.descriptions import APARTMENTS, HOUSE
from samples.ifc import sample_ifc
from tests.formats.ifc.write.checks import census, drawn_by_web_ifc, faults, opened

both = pytest.mark.parametrize("sample", [HOUSE, APARTMENTS], ids=lambda sample: sample.name)


@both
def test_the_committed_model_is_what_the_script_makes(samples, sample):
    def body(data):
        return data.partition(b"DATA;")[2].split()

    assert body((samples / f"{sample.name}.ifc").read_bytes()) == body(sample_ifc(sample))


@both
def test_it_sizes_as_its_drawing_does(samples, sample):
    modelled, drawn = (compute(samples / f"{sample.name}.{suffix}").design for suffix in ("ifc", "dxf"))
    assert modelled.ok
    assert modelled.pipe_length_m == pytest.approx(sample.pipe_length_m, abs=1e-3)
    assert modelled.design_power_kw == pytest.approx(drawn.design_power_kw)
    assert modelled.cost == pytest.approx(drawn.cost, rel=1e-3)
    assert len(modelled.network.rooms) == sum(len(storey.rooms) for storey in sample.storeys)


def test_the_house_is_valid_and_drawn_once_sized(samples, write_back, tmp_path):
    data = (samples / "house.ifc").read_bytes()
    before, written = opened(data), write_back(data)
    assert not faults(written.model)
    assert census(written.model)["IfcWall"] == len(HOUSE.storeys[0].walls)
    solid = {each.GlobalId for each in before.by_type("IfcElement") if not each.is_a("IfcOpeningElement")}
    assert solid <= drawn_by_web_ifc(written.data, tmp_path)

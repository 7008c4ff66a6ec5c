"""A sample as an IFC4 model such as an installer is given: the building, and gas pipes not yet sized."""

from gasbim.formats.ifc.write.building import Building
from gasbim.model.building import Storey
from samples.descriptions.installation import Sample
from samples.ifc.architecture import add_architecture
from samples.ifc.gas import add_gas


def sample_ifc(sample: Sample) -> bytes:
    storeys = [Storey(storey.name, storey.level_m) for storey in sample.storeys]
    building = Building(sample.title, storeys, (0.0, 0.0, 0.0), seed=sample.name)
    add_architecture(building, sample.storeys)
    add_gas(building, sample)
    building.fill_storeys()
    return building.author.to_bytes()

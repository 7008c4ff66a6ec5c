"""The property sets that gasbim keeps in a model.

Inputs and results never share a set, so that a result is never read back as if the user had given it.
"""

import ifcopenshell
import ifcopenshell.util.element

FORMAT = 1
FORMAT_PROPERTY = "Format"  # in every set of ours; a user's own INPUT_SET may leave it out

# Inputs.
INPUT_SET = "GasBIM_Input"  # on an element or its type: the project file's keys for a node or a section
FITTING_PREFIX = "fittings."  # in INPUT_SET, the count of one kind of fitting: fittings.elbow_90
SETTINGS_SET = "GasBIM_Settings"  # on the project
SETTINGS_PROPERTY = "ProjectFile"

# Results.
PIPE_SET = "GasBIM_Pipe"
FITTING_SET = "GasBIM_Fitting"
APPLIANCE_SET = "GasBIM_Appliance"
DEVICE_SET = "GasBIM_Device"
RESULT_SETS = frozenset({PIPE_SET, FITTING_SET, APPLIANCE_SET, DEVICE_SET})

# In PIPE_SET, the pipe's name in gasbim's catalogues. It holds while the pipe still has that outer diameter.
CATALOGUE_PROPERTY = "Catalogue"
SIZE_PROPERTY = "Size"
OUTER_DIAMETER_PROPERTY = "OuterDiameter"

STANDARD_PIPE_SET = "Pset_PipeSegmentTypeCommon"
LABEL_MARK = f"GasBIM_Label {FORMAT}"  # the Description of our IfcAnnotations


def stored_settings(model: ifcopenshell.file) -> str | None:
    """The settings that the model was made with, as the text of a project file."""
    for project in model.by_type("IfcProject"):
        text = ifcopenshell.util.element.get_pset(project, SETTINGS_SET, SETTINGS_PROPERTY)
        if isinstance(text, str):
            return text
    return None

"""A design, written into the user's own model or as a new one."""

from gasbim.formats.ifc.write.network import can_be_modelled, network_ifc
from gasbim.formats.ifc.write.update import updated_ifc

__all__ = ["can_be_modelled", "network_ifc", "updated_ifc"]

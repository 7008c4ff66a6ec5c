"""Draws the samples again: python -m samples.draw [FOLDER]"""

import sys
from pathlib import Path

import ezdxf

from samples.descriptions import APARTMENTS, HOUSE, RESTAURANT
from samples.dxf import Style, draw_sample
from samples.ifc import sample_ifc

DRAWINGS = ((HOUSE, Style("m")), (APARTMENTS, Style("cm")), (RESTAURANT, Style("mm", true_z=True)))


def main(folder: Path) -> None:
    # No dates or random identifiers, so that an unchanged sample is an unchanged file.
    ezdxf.options.write_fixed_meta_data_for_testing = True
    folder.mkdir(parents=True, exist_ok=True)
    for sample, style in DRAWINGS:
        draw_sample(sample, style).saveas(folder / f"{sample.name}.dxf")
    for sample in (HOUSE, APARTMENTS):
        (folder / f"{sample.name}.ifc").write_bytes(sample_ifc(sample))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)

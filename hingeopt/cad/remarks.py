"""What a drawing of a design does not say by itself."""

from hingeopt.models.design import Design
from hingeopt.models.outline import Outline
from hingeopt.models.profiles import outline_of
from hingeopt.models.sections import section_of


def remarks(design: Design, outline: Outline | None = None) -> list[str]:
    """`outline` is the design's, if the caller has it already."""
    outline = outline or outline_of(design)
    sentences = {
        section_of(design).remark: section_of(design).remark,
        "This is one hinge of the stage, not the whole stage.": design.stage,
        "This is one flexible member of the pivot. The results are for the whole pivot.": not (
            design.stage or design.mechanism_entry.is_one_hinge
        ),
        design.mechanism_entry.member_remark: design.mechanism_entry.member_remark,
        "The outline ends with the notch (link_mm = 0). The results assume full-height metal beyond.": (
            design.link_mm == 0
        ),
        "The notch is not symmetric: the fixed end is on the left (x < 0).": not outline.symmetric,
        "The edge has a sharp inside corner, which cannot be cut and has no finite peak stress. "
        "Add a fillet.": (outline.sharp),
    }
    return [sentence for sentence, applies in sentences.items() if applies]

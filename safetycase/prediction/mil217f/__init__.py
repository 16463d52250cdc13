"""Part-stress models of MIL-HDBK-217F Notice 2, by family."""

from safetycase.prediction.mil217f import (
    capacitors,
    coils,
    connectors,
    contacts,
    diodes,
    memories,
    microcircuits,
    optoelectronics,
    other_parts,
    resistors,
    transistors,
)
from safetycase.prediction.mil217f.handbook import Families

FAMILIES: Families = (
    resistors.FAMILIES
    | capacitors.FAMILIES
    | diodes.FAMILIES
    | transistors.FAMILIES
    | optoelectronics.FAMILIES
    | microcircuits.FAMILIES
    | memories.FAMILIES
    | coils.FAMILIES
    | contacts.FAMILIES
    | connectors.FAMILIES
    | other_parts.FAMILIES
)
SYNONYMS = {"coil": "inductor", "choke": "inductor", "microcontroller": "microprocessor"}

"""Part-stress models of MIL-HDBK-217F Notice 2, by family."""

from safetycase.prediction.mil217f import (
    boards,
    capacitors,
    coils,
    connectors,
    contacts,
    diodes,
    memories,
    microcircuits,
    microwave,
    optoelectronics,
    other_parts,
    resistors,
    rotating,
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
    | microwave.FAMILIES
    | rotating.FAMILIES
    | boards.FAMILIES
    | other_parts.FAMILIES
)
SYNONYMS = {
    "coil": "inductor",
    "choke": "inductor",
    "microcontroller": "microprocessor",
    "circuit_breaker": "breaker",
    "connection": "joint",
    "pcb": "board",
}

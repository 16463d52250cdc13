"""Where the reference values come from, how far each source was checked, and why a few are not met."""

from safetycase.model.frozen import frozen
from safetycase.model.language import mark


@frozen
class Source:
    """Its texts are marked messages, still in English."""

    name: str
    checked: str


_ANALYTIC = mark("Each value follows from the formula that is given with it.")
_COMPUTED = mark("Computed by a separate program for this project; not published.")

# By the name of the file that holds the cases.
SOURCES = {
    "handbook_examples": Source(
        mark("MIL-HDBK-217F Notice 2: worked examples"),
        mark("From machine-read text and transcriptions; not compared with the printed pages."),
    ),
    "handbook_rows": Source(
        mark("MIL-HDBK-217F Notice 2, Appendix A: printed rows"),
        mark("From transcriptions, some of the 1991 edition; not compared with the printed pages."),
    ),
    "handbook_recomputed": Source(
        mark("MIL-HDBK-217F Notice 2, Appendix A: recomputed rows"),
        mark("A third party's recomputation from the models; only some cells were seen as printed."),
    ),
    "handbook_formulas": Source(
        mark("MIL-HDBK-217F Notice 2: the family that has no row in Appendix A"),
        mark("Worked out from the formula of its section, as transcribed."),
    ),
    "iec_tables": Source(
        mark("IEC 61508-6:2010, Annex B: cells of the tables"),
        mark("From one transcription; not compared with the printed standard."),
    ),
    "railway_standards": Source(
        mark("EN 50129:2018, B.2.2, and EN 50126-2:2017, D.3.5"),
        mark("From a third party's summary and text conversion; not compared with licensed copies."),
    ),
    "omeiri": Source(
        mark("Omeiri, Innal and Liu, JESA 54(6), 2021, Tables 4 and 5"), mark("Seen second-hand.")
    ),
    "rockwell": Source(
        mark("Rockwell Automation: safety data of 1715-OB8DE and 5034-IB8S"),
        mark("Seen in the maker's publications."),
    ),
    "association": Source(
        mark("The 61508 Association, I. Dolan, 2024: a worked safety function"),
        mark("Seen second-hand. The repair time after a test and the overhaul interval are inferred."),
    ),
    "practice": Source(
        mark("Ukrainian signalling practice: structures compared, and the longest diagnostic period"),
        mark("The ratios are quoted from its literature, and the periods are computed from its formula."),
    ),
    "blocks": Source(mark("Voting blocks with diagnostics, repair and ageing"), _COMPUTED),
    "understatement": Source(mark("Life laws against a constant rate"), _COMPUTED),
    "chains": Source(mark("Markov chains with an exact solution"), _ANALYTIC),
    "laws": Source(mark("Hazards of life laws"), _ANALYTIC),
    "trees": Source(mark("Fault trees with an exact solution"), _ANALYTIC),
    "bounds": Source(mark("χ² bounds of a rate"), mark("Quantiles of the χ² law, computed separately.")),
}

REASONS = {
    "no_model": mark("The tool has no model of gallium arsenide microcircuits or of hybrids."),
    "table_cell": mark(
        "The cell, as transcribed, does not follow from the standard's own formula, which the tool uses."
    ),
    "detected_alone": mark(
        "The paper takes a group that is lost to detected faults alone as harmless. The tool counts it, "
        "and so gives more."
    ),
    "misprint": mark("The printed exponent is one too high: the paper's own amended formula shows that."),
    "old_edition": mark(
        "The printed value is by the 2000 edition of IEC 61508. The tool follows that of 2010."
    ),
    "no_repair_time": mark(
        "The printed value leaves out the repair time of detected faults. The tool counts 8 h, "
        "and so gives more."
    ),
    "cut_off": mark("The printed value seems to be cut off, not rounded."),
}

"""The logs of tests/faults, with the levels that their makers worked out from the samples that they put in."""

# The level that is known, its value, and the column that holds the samples.
LOGS = {
    "03-running-leq.txt": ("leq", 57.87, "LAeq(1s)"),
    "07-short-last-interval.txt": ("leq", 59.04, "LAeq [dB]"),
    "08-end-stamped.txt": ("ldn", 64.06, "LAeq_dt [dB]"),
    "11-three-heading-rows.csv": ("leq", 58.76, "P1 LAeq (TH) [dB]"),
    "12-run-row.xlsx": ("leq", 58.76, "LAeq"),
    "12-summary-sheet-first.xlsx": ("leq", 58.76, "LAeq"),
    "14-phone-no-times.csv": ("leq", 58.76, "Recorded values (dB):"),
}
# The third of April and the sixth, or the fourth of March and of June.
TWO_DATES = "Time,LAeq\n" + "".join(f"{day}/04/2024 09:0{minute},60\n" for day in ("03", "06") for minute in range(5))

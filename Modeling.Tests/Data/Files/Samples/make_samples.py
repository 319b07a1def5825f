"""Writes the pandas samples into the current folder. Needs pandas and openpyxl."""
import numpy as np
import pandas as pd

data = pd.DataFrame({
    "small": pd.array([1, -127, 100, None], dtype="Int8"),
    "medium": pd.array([300, None, 32740, -32767], dtype="Int16"),
    "large": pd.array([None, -70000, 2147483620, 0], dtype="Int32"),
    "single": np.float32([1.5, np.nan, -0.25, 3]),
    "wage": [0.1, 1e300, np.nan, -2.5],
    "city": ["Zürich", "", "Köln", "Zürich"],
    "note": ["first", "second", "", "first"],
    "level": pd.Categorical(["low", "élevé", None, "low"], categories=["low", "élevé"]),
})

for version in (114, 117, 118, 119):
    long_strings = {"convert_strl": ["note"]} if version > 114 else {}
    data.to_stata(f"pandas-{version}.dta", version=version, write_index=False, **long_strings)

# pandas writes big-endian long strings that it cannot read itself, so these have none.
for version in (114, 118):
    data.to_stata(f"pandas-{version}-big-endian.dta", version=version, write_index=False, byteorder=">")

data.assign(day=pd.to_datetime(["2020-01-31", "2020-02-01 10:30", None, "1999-12-31"])).to_excel("pandas.xlsx")

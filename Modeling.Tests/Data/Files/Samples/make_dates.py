"""Writes dates.dta, zones.parquet and periods.parquet, with three consecutive periods and a missing one in each column.
Needs pandas and pyarrow."""
import pandas as pd

def dates(*cells):
    return pd.to_datetime([*cells, None])

months = dates("2019-12-01", "2020-01-01", "2020-02-01")
frame = pd.DataFrame({
    "x": [1.0, 2, 3, 4], "day": months, "month": months, "clock": months,
    "quarter": dates("1959-10-01", "1960-01-01", "1960-04-01"),
    "week": dates("2019-12-24", "2020-01-01", "2020-01-08"),
    "half": dates("2019-07-01", "2020-01-01", "2020-07-01"),
})
formats = {"day": "td", "month": "tm", "clock": "tc", "quarter": "tq", "week": "tw", "half": "th"}
frame.to_stata("dates.dta", convert_dates=formats, write_index=False, time_stamp=pd.Timestamp("2020-01-01"))

zones = {"tokyo": "Asia/Tokyo", "fixed": "+01:00", "utc": "UTC"}
pd.DataFrame({"x": frame.x, **{name: months.tz_localize(zone) for name, zone in zones.items()}}).to_parquet("zones.parquet")

periods = {unit: pd.PeriodIndex([*pd.period_range("2019-12-31", periods=3, freq=unit), None]) for unit in [*"DWMQY", "W-FRI"]}
pd.DataFrame({"x": frame.x, **periods}).to_parquet("periods.parquet")

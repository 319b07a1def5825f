"""Writes the pyarrow-* samples into the current folder. Needs pandas and pyarrow."""
import datetime
import decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

# The name of each column is its type, its encoding and its codec. Every type has the same 150 values, of which each seventh is null.
rows = range(150)
values = {
    "bool": (pa.bool_(), lambda i: i % 3 == 0 or i > 100),
    "int32": (pa.int32(), lambda i: (-1) ** i * i**4),
    "int64": (pa.int64(), lambda i: (-1) ** i * i**7),
    "double": (pa.float64(), lambda i: i / 8 - 3),
    "text": (pa.string(), lambda i: f"é{i // 4}"),
}
cases = [
    "bool PLAIN NONE", "bool RLE SNAPPY", "int32 DELTA_BINARY_PACKED GZIP", "int32 BYTE_STREAM_SPLIT BROTLI",
    "int64 DELTA_BINARY_PACKED NONE", "int64 DICTIONARY LZ4", "double BYTE_STREAM_SPLIT ZSTD", "double PLAIN LZ4",
    "text DELTA_BYTE_ARRAY NONE", "text DELTA_LENGTH_BYTE_ARRAY SNAPPY", "text DICTIONARY NONE", "text PLAIN ZSTD",
]
columns = {}
for case in cases:
    kind, value = values[case.split()[0]]
    columns[case] = pa.array([None if i % 7 == 6 else value(i) for i in rows], kind)
for version in (1, 2):
    pq.write_table(
        pa.table(columns), f"pyarrow-encodings-v{version}.parquet", data_page_version=f"{version}.0",
        use_dictionary=[case for case in cases if "DICTIONARY" in case],
        column_encoding={case: case.split()[1] for case in cases if "DICTIONARY" not in case},
        compression={case: case.split()[2] for case in cases},
        data_page_size=200, write_batch_size=80, store_schema=False, write_statistics=False,
    )

types = pa.table({
    "nested": [{"a": 1, "b": [1, 2]}, None, {"a": 2, "b": []}],
    "half": pa.array(np.float16([1.5, -99.9, 3.5])),
    "single": pa.array([1.5, -99.9, 99999999.0], pa.float32()),
    "digits": ["123", "4.5", None],
    "wide": pa.array([decimal.Decimal("-1.25"), None, decimal.Decimal("1e40")], pa.decimal256(50, 2)),
    "spark": [datetime.datetime(2020, 1, 31, 10, 30), datetime.datetime(1969, 12, 31), None],
    "nothing": pa.nulls(3),
})
pq.write_table(types, "pyarrow-types.parquet", use_deprecated_int96_timestamps=True, store_schema=False, write_statistics=False)

pd.DataFrame({"y": [1.5, 2.5, 3.5]}, index=pd.RangeIndex(2001, 2006, 2, name="year")).to_parquet("pyarrow-year-index.parquet")

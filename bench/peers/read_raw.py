"""Reads every file below a folder into data frames, and does nothing else with them."""

import json
import sys
from pathlib import Path

import pandas
import xlrd

# The workbooks of which `nightly` asks only for certain sheets.
ASKED = {
    "mpd2020.xlsx": ["Full data"],
    "vertical-file_02-2010.xls": ["Population"],
    "WPP2017_POP_F01_1_TOTAL_POPULATION_BOTH_SEXES.xlsx": ["ESTIMATES", "MEDIUM VARIANT"],
}
SHEETS = ASKED if "--asked-sheets" in sys.argv else {}


def read_xls(path):
    # Debian's pandas refuses Debian's xlrd as too old.
    book = xlrd.open_workbook(str(path), on_demand=True)
    sheets = [book.sheet_by_name(name) for name in SHEETS.get(path.name, book.sheet_names())]
    return [pandas.DataFrame(map(sheet.row_values, range(sheet.nrows))) for sheet in sheets]


def read(path):
    if path.suffix == ".xls":
        return read_xls(path)
    if path.suffix == ".xlsx":
        return pandas.read_excel(path, sheet_name=SHEETS.get(path.name), header=None).values()
    if path.suffix == ".json":
        layers = json.loads(path.read_bytes())["objects"].values()
        return [pandas.DataFrame(layer["geometries"]) for layer in layers]
    separator = "\t" if path.suffix == ".txt" else ","
    return [pandas.read_csv(path, sep=separator, encoding_errors="replace")]


# The folder's own files are popflow's records.
paths = [path for path in sorted(Path(sys.argv[1]).glob("*/**/*")) if path.is_file()]
print(json.dumps({str(path): int(sum(frame.size for frame in read(path))) for path in paths}))

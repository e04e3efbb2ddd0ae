import sys

import pandas

table = pandas.read_csv(sys.argv[1])
print(len(table), table["PopTotal"].sum())

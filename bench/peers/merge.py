import sys

import pandas

old, new = (pandas.read_csv(path) for path in sys.argv[1:3])
both = old.merge(new, on=["source", "place", "variant", "year"], how="outer", indicator=True)
revised = ((both["population_y"] - both["population_x"]).abs() > 1e-10 * both["population_x"].abs()).sum()
print(revised, (both["_merge"] == "right_only").sum(), (both["_merge"] == "left_only").sum())

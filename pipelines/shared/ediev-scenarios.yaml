# The scenarios of Ediev (2001). A knot is [year, value, stated or assumed]. Stated ones are in the paper's text.
# It shows the others only in figures, so they are round values near Russia's own around 2000, not fitted to its results.
params:
  scenarios:
    low:
      start: &from-2000 { year: 2000 }
      reference: 1989
      r-pct: [[2000, -2.3, assumed], [2020, -3, stated], [2050, 0, stated]]
      e0: [[2000, 65, assumed], [2020, 65, assumed], [2050, 80, stated]]
      migration-pct: [[2000, 0.15, assumed], [2020, 0, assumed], [2050, 0, stated]]
    medium:
      start: *from-2000
      reference: 1989
      r-pct: [[2000, -2.3, assumed], [2020, -2.66, stated], [2050, 0, stated]]
      e0: [[2000, 65, assumed], [2020, 68, assumed], [2050, 80, stated]]
      migration-pct: [[2000, 0.15, assumed], [2020, 0.15, assumed], [2050, 0, stated]]
    high: &high
      start: *from-2000
      reference: 1989
      r-pct: [[2000, -2.3, assumed], [2020, -1.5, assumed], [2050, 0, stated]]
      e0: [[2000, 65, assumed], [2020, 72, assumed], [2050, 80, stated]]
      migration-pct:
        [[2000, 0.15, assumed], [2010, 0.25, assumed], [2020, 0.25, assumed], [2050, 0, stated]]
    fast-recovery:
      <<: *high
      r-pct: [[2000, -2.3, assumed], [2010, 0.5, stated], [2020, 0.5, stated], [2021, 0, stated]]
    late-recovery:
      <<: *high
      r-pct:
        [
          [2000, -2.3, assumed],
          [2020, -1.5, assumed],
          [2050, 0, stated],
          [2051, 0.5, assumed],
          [2061, 0.5, assumed],
          [2062, 0, assumed],
        ]
    high-immigration:
      <<: *high
      extra-migration-pct:
        [[2000, 0, assumed], [2010, 0.5, stated], [2040, 0.5, stated], [2050, 0, stated]]
    # The Census Bureau's projection is not among the sources. Its two printed figures for 2050 start this one.
    census-bureau:
      start: { year: 2050, population-change-pct: -20, potential: 33000000 }
      reference: 1989
      r-pct: [[2050, 0, stated]]
      e0: [[2050, 80, stated]]
    # 1897 has no ages, so the average potential of 1927 stands in.
    no-disturbances:
      start: { year: 1897, population: 66000000, average-of: 1927 }
      r-pct: [[1897, 2, stated], [1914, 2, stated], [1968, 0, stated]]
      e0:
        [
          [1897, 30, stated],
          [1927, 40, assumed],
          [1960, 68, assumed],
          [2000, 68, assumed],
          [2050, 80, stated],
        ]

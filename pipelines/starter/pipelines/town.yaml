# yaml-language-server: $schema=./pipeline.schema.json
# A projection of one place, year by year. Build it with "popflow run town".
title: My town
include: [region]

params:
  # A path below data/raw. Put your own table there, with the columns age, female and male.
  file: sample/town.csv
  base-year: 2023
  horizon: 2050

  # The country whose age patterns are borrowed. XAA is synthetic, and needs no download. For a real
  # one, write its code or name, remove pattern-files, and run "popflow fetch town".
  patterns-of: XAA
  pattern-files: [sample/un-life-tables.csv, sample/un-fertility.csv, sample/un-indicators.csv]

  # One figure, or knots: straight between them, and level outside.
  total-fertility: { 2023: 1.4, 2040: 1.6 }
  life-expectancy: { female: 85.5, male: { 2023: 82, 2050: 85 } }
  # Persons a year.
  net-migration: 120

  # The ends of each assumption's 80% interval. A real country lends those of fertility and life
  # expectancy that are left out.
  bounds:
    total-fertility: { lower: { 2023: 1.35, 2050: 1.25 }, upper: { 2023: 1.45, 2050: 1.95 } }
    net-migration: { lower: 40, upper: 200 }

  age-bands: { school-age: 6-17, oldest: 75+ }
  scenarios:
    new-housing: { migration: { add: 150, from: 2028 } }

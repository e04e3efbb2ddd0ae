# yaml-language-server: $schema=./pipeline.schema.json
# Build this with "popflow run study". The order of stages follows from their inputs.
title: My study
description: A logistic curve for each place. It starts out on synthetic data.

# Stages use these as $name. Try another value with "popflow run study --set last-year=2080".
params:
  last-year: 2050

stages:
  data:
    uses: ingest/auto
    # Paths below data/raw. Put your own file there and name it here: a table with the columns place, year and
    # population needs no settings. "popflow inspect FILE" shows what popflow finds in it.
    files: [sample/maddison.csv]
    # Writes the stage's tables into the version, as CSV and JSON.
    publish: true

  fit:
    uses: fit/logistic
    # For each input, STAGE.TABLE.
    inputs: { population: data.population, places: data.places }
    with: { offset: true, curve: { to: $last-year } }
    publish: true

  # A stage of your own. Editing its file reruns it.
  doubling:
    uses: ./stages/doubling.mjs
    inputs: { population: data.population }
    publish: true

  # Or any command, for R or Python:
  # plot:
  #   run: Rscript plot.R "$POPFLOW_INPUT_CURVES" "$POPFLOW_OUTPUT_CHART"
  #   scripts: [plot.R]
  #   inputs: { curves: fit.curves }
  #   outputs: { chart: chart.png }
  #   publish: true

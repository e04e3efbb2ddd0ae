title: Growth curves
description: >-
  Hubbert and logistic fits for Japan, Switzerland and every Maddison country. The peak years are those of the UN's
  2017 revision, from the base year 2015, which the Hubbert paper used. They are not the UN's current ones.
include: [shared/paper-curves]

main:
  peaks/peaks: { column: peak_population }
  fit-countries/curves: { column: fitted, rows: { year: last } }

params:
  seed: 1

stages:
  maddison-2020:
    uses: ingest/auto
    files: [maddison/mpd2020.xlsx]
    with: { sheet: Full data }

  maddison-2010:
    uses: ingest/auto
    files: [maddison/vertical-file_02-2010.xls]
    with: { sheet: Population }

  census:
    uses: ingest/auto
    files: [japan/census_total_1920-2020.csv]

  ipss:
    uses: ingest/auto
    files: [ipss/national-2017/10-1.xls]
    publish: [population]

  un-2017:
    uses: ingest/auto
    files: [un/wpp2017/WPP2017_POP_F01_1_TOTAL_POPULATION_BOTH_SEXES.xlsx]
    with: { sheet: [ESTIMATES, MEDIUM VARIANT] }

  places:
    uses: harmonize/places
    inputs: { first: maddison-2020.places, second: un-2017.places }
    publish: true

  fit-japan:
    uses: fit/curves
    # One country has too few back-tests for a forecast interval, so it borrows the errors of all.
    inputs:
      {
        population: maddison-2020.population,
        places: places.places,
        margins: fit-countries.margins,
      }
    with:
      places: [JPN]
      fits:
        half-width: { model: hubbert, method: half-width, years: &paper-years [1901, 2015] }
        published: $japan-published
        least-squares: { model: hubbert, years: *paper-years }
        without-war: { model: hubbert, years: *paper-years, exclude: [[1937, 1947]] }
        logistic: { model: logistic, years: *paper-years }
        exponential: { model: exponential, years: *paper-years }
      curve: { from: 1901, to: 2115 }
      back-test: [1980, 2000]
      seed: $seed
    publish: true

  fit-japan-census:
    uses: fit/curves
    inputs: { population: census.population, places: places.places }
    with: { fits: { published: $japan-published } }
    publish: [fits]

  nearest-variant:
    uses: fit/nearest-variant
    inputs: { curves: fit-japan.curves, variants: ipss.population }
    with: { from: 2016 }
    publish: true

  fit-switzerland:
    uses: fit/curves
    inputs:
      {
        population: maddison-2010.population,
        places: places.places,
        margins: fit-countries.margins,
      }
    with:
      places: [CHE]
      fits:
        least-squares: { model: logistic, offset: true }
        published: $switzerland-published
        without-offset: { model: logistic }
        three-point: { model: logistic, method: three-point, points: [1950, 1975, 2000] }
        three-point-century: { model: logistic, method: three-point, points: [1900, 1950, 2000] }
        period: { model: logistic, periods: [[1820, 1950], [1950, 2009]] }
      curve: { to: 2100 }
      back-test: [1950, 1980]
      seed: $seed
    publish: true

  growth-switzerland:
    uses: fit/growth-rates
    inputs: { population: maddison-2010.population, places: places.places }
    with: { places: [CHE], breaks: $switzerland-breaks }
    publish: true

  fit-countries:
    uses: fit/curves
    inputs: &maddison { population: maddison-2020.population, places: places.places }
    with:
      fits:
        hubbert: { model: hubbert, years: &modern [1900, 2018] }
        logistic: { model: logistic, offset: true, years: *modern }
      curve: { to: 2100, every: 10 }
      replicates: 100
      back-test: [1990]
      interval-cutoffs: [1960, 1970, 1980, 2000, 2010]
      seed: $seed
    publish: true

  growth-countries:
    uses: fit/growth-rates
    inputs: *maddison
    with: { breaks: [1820, 1870, 1913, 1950, 1973, 2000, 2018] }
    publish: true

  peaks:
    uses: fit/peaks
    inputs: { population: un-2017.population, places: places.places }
    publish: true

  checks:
    uses: check/figures
    inputs:
      japan: fit-japan.fits
      japan-parameters: fit-japan.parameters
      japan-curves: fit-japan.curves
      japan-census: fit-japan-census.fits
      nearest: nearest-variant.overall
      switzerland: fit-switzerland.fits
      switzerland-parameters: fit-switzerland.parameters
      growth: growth-switzerland.growth-rates
      peaks: peaks.peaks
    publish: true
    with:
      checks:
        - citation: &japan-paper "Japan's Demographic-Momentum on a Deflationary Spiral"
          basis: arithmetic
          figures:
            japan-alpha:
              {
                table: japan-parameters,
                where: { fit: published, parameter: alpha },
                column: value,
                published: 0.022455,
                tolerance: 0.0000005,
                reason: "From the paper's peak, peak year and half year.",
              }
            japan-adjusted-q:
              {
                formula: [adjusted-correlation, 0.99478, 115],
                published: 0.99469,
                tolerance: 0.00001,
                reason: "From the paper's r, with n − 3 and 115 years. The formula and the n that it prints do not give its figure.",
              }
        - citation: *japan-paper
          reason: The paper uses the official yearly series, which is not among the sources.
          figures:
            japan-r:
              {
                table: japan,
                where: { fit: published },
                column: r,
                published: 0.99478,
                tolerance: 0.001,
              }
            japan-r-read-as-r2:
              table: japan
              where: { fit: published }
              column: r2
              published: 0.99478
              tolerance: 0.001
              basis: calibrated
              reason: The paper's "r" read as r², because that comes nearer. Its own formula for Q fits either reading.
            japan-r-censuses:
              { table: japan-census, column: r, published: 0.99478, tolerance: 0.001 }
            japan-alpha-from-data:
              {
                table: japan-parameters,
                where: { fit: half-width, parameter: alpha },
                column: value,
                published: 0.022455,
                tolerance: 0.0005,
              }
            japan-peak-year-from-data:
              {
                table: japan-parameters,
                where: { fit: half-width, parameter: peak_year },
                column: value,
                published: 2008,
                tolerance: 0,
              }
            japan-peak-from-data-millions:
              {
                table: japan-parameters,
                where: { fit: half-width, parameter: peak },
                column: value,
                scale: 1.0e-6,
                published: 128.084,
                tolerance: 0.5,
              }
        - citation: *japan-paper
          reason: The paper gives a rounded rate for each decade. These are its curve's in the decade's first year, or for the 2050s in its middle.
          basis: arithmetic
          table: japan-curves
          where: { fit: published }
          column: growth_pct
          tolerance: 0.05
          figures:
            japan-growth-2030-pct: { where: { year: 2030 }, published: -0.5 }
            japan-growth-2040-pct: { where: { year: 2040 }, published: -0.75 }
            japan-decline-2055-over-1-pct:
              { where: { year: 2055, growth_pct: { below: -1 } }, take: count, published: 1 }
        - citation: *japan-paper
          basis: not-checkable
          reason: IPSS's table 10-1 ends in 2065. The stage nearest-variant compares the years up to there.
          figures: { japan-nearest-variants-to-2115: {} }
        - citation: *japan-paper
          reason: It reads the UN's 2017 medium variant, and rounds to 10 million, "by 2030" and "around 2060".
          table: peaks
          precision: 10
          tolerance: 0
          figures:
            china-peak-year:
              { where: { place: CHN }, column: peak_year, published: 2030, tolerance: 2 }
            india-peak-year:
              { where: { place: IND }, column: peak_year, published: 2060, tolerance: 2 }
            china-peak-millions:
              {
                where: { place: CHN },
                column: peak_population,
                scale: 1.0e-6,
                published: 1440,
                tolerance: 5,
              }
            india-peak-millions:
              {
                where: { place: IND },
                column: peak_population,
                scale: 1.0e-6,
                published: 1680,
                tolerance: 5,
              }
            china-2100-millions:
              {
                where: { place: CHN },
                column: last_population,
                scale: 1.0e-6,
                published: 1020,
                tolerance: 5,
              }
            india-2100-millions:
              {
                where: { place: IND },
                column: last_population,
                scale: 1.0e-6,
                published: 1520,
                tolerance: 5,
              }
            usa-2100-millions:
              {
                where: { place: USA },
                column: last_population,
                scale: 1.0e-6,
                published: 450,
                tolerance: 5,
              }
            germany-italy-thailand-korea-peak:
              {
                where: { place: [DEU, ITA, THA, KOR], status: [peak, already-falling] },
                take: count,
                published: 4,
                basis: row-count,
              }
            usa-france-britain-australia-still-grow:
              {
                where: { place: [USA, FRA, GBR, AUS], status: still-growing },
                take: count,
                published: 4,
                basis: row-count,
              }
        - citation: Melo (2017), table 1
          table: growth
          column: growth_pct
          tolerance: 0.0005
          figures:
            switzerland-growth-0001-1700-pct: { where: { from: 1 }, published: 0.177 }
            switzerland-growth-1700-1900-pct: { where: { from: 1700 }, published: 0.875 }
            switzerland-growth-1900-1950-pct: { where: { from: 1900 }, published: 0.845 }
            switzerland-growth-1950-2000-pct: { where: { from: 1950 }, published: 1.096 }
            switzerland-growth-2000-2009-pct: { where: { from: 2000 }, published: 0.515 }
        - citation: Melo (2017), discussion
          figures:
            switzerland-r2:
              {
                table: switzerland,
                where: { fit: published },
                column: r2,
                published: 0.9851,
                tolerance: 0.001,
              }
            switzerland-bias-pct:
              {
                table: switzerland,
                where: { fit: published },
                column: pbias_pct,
                published: 1.082,
                tolerance: 0.1,
                reason: "The paper does not say which points it scored. These are the 195 observations, without the file's projection for 2030.",
              }
            switzerland-least-squares-capacity-millions:
              {
                table: switzerland-parameters,
                where: { fit: least-squares, parameter: capacity },
                column: value,
                scale: 1.0e-6,
                published: 17,
                tolerance: 1,
                reason: "The paper fits by eye. Least squares fits better, and shows that the data do not pin the capacity down.",
              }
            switzerland-three-point-capacity-millions:
              {
                table: switzerland-parameters,
                where: { fit: three-point, parameter: capacity },
                column: value,
                scale: 1.0e-6,
                published: 7.5,
                tolerance: 0.5,
                basis: calibrated,
                reason: "The paper does not name its three years. These are 1950, 1975 and 2000.",
              }

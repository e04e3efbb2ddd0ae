# The figures of Kamata, Koike, Suga and Yamauchi (2020), which analyses the 2018 projection.
params:
  paper-checks:
    - citation: &table-2 Kamata, Koike, Suga and Yamauchi (2020), table 2
      given: &span { base-year: 2015, horizon: 2045 }
      basis: row-count
      table: medians
      where: { scenario: published, method: kamata }
      column: count
      tolerance: 0
      figures:
        count-all: { where: { size_class: all }, published: 1682 }
        count-0-10k: { where: { size_class: 0-10k }, published: 479 }
        count-10k-50k: { where: { size_class: 10k-50k }, published: 668 }
        count-50k-100k: { where: { size_class: 50k-100k }, published: 257 }
        count-100k-300k: { where: { size_class: 100k-300k }, published: 196 }
        count-300k-500k: { where: { size_class: 300k-500k }, published: 47 }
        count-500k-1m: { where: { size_class: 500k-1m }, published: 24 }
        count-1m-up: { where: { size_class: 1m+ }, published: 11 }
    - citation: *table-2
      given: *span
      basis: by-construction
      reason: The standard projection is IPSS's, so this checks the reading and the classes, not a method.
      table: medians
      where: { scenario: published, method: kamata }
      column: growth_pct
      tolerance: 0.1
      figures:
        growth-all: { where: { size_class: all }, published: -34.9 }
        growth-0-10k: { where: { size_class: 0-10k }, published: -49.4 }
        growth-10k-50k: { where: { size_class: 10k-50k }, published: -37.4 }
        growth-50k-100k: { where: { size_class: 50k-100k }, published: -26.2 }
        growth-100k-300k: { where: { size_class: 100k-300k }, published: -17.9 }
        growth-300k-500k: { where: { size_class: 300k-500k }, published: -9.5 }
        growth-500k-1m: { where: { size_class: 500k-1m }, published: -10.3 }
        growth-1m-up: { where: { size_class: 1m+ }, published: -7.5 }
    - citation: *table-2
      given: *span
      reason: Survival is held at the level of 2015–20, as the paper's words have it. Its table lies nearer to that of 2010–15.
      table: medians
      where: { scenario: published, method: kamata, size_class: all }
      precision: 0.1
      tolerance: 2.5
      figures:
        kamata-age-structure-pct: { column: age_structure_pct, published: -27.6 }
        kamata-fertility-pct: { column: fertility_pct, published: -0.2 }
        kamata-mortality-pct: { column: mortality_pct, published: 4.7 }
        kamata-migration-pct: { column: migration_pct, published: -11.0 }
    - citation: *table-2
      given: *span
      basis: calibrated
      reason: &calibrated Survival is held at the level of 2010–15, chosen because it comes nearer. Derived rates use national life tables, where the paper has local ones.
      table: medians
      where: { scenario: published, method: kamata-2010, size_class: all }
      tolerance: 1.2
      figures:
        kamata-2010-age-structure-pct: { column: age_structure_pct, published: -27.6 }
        kamata-2010-fertility-pct: { column: fertility_pct, published: -0.2 }
        kamata-2010-mortality-pct: { column: mortality_pct, published: 4.7 }
        kamata-2010-migration-pct: { column: migration_pct, published: -11.0 }
    - citation: *table-2
      given: *span
      basis: calibrated
      reason: *calibrated
      table: medians
      where: { scenario: published, method: kamata-2010 }
      column: age_structure_pct
      tolerance: 1.2
      figures:
        kamata-2010-age-structure-0-10k: { where: { size_class: 0-10k }, published: -36.2 }
        kamata-2010-age-structure-10k-50k: { where: { size_class: 10k-50k }, published: -29.2 }
        kamata-2010-age-structure-50k-100k: { where: { size_class: 50k-100k }, published: -22.7 }
        kamata-2010-age-structure-100k-300k: { where: { size_class: 100k-300k }, published: -21.0 }
        kamata-2010-age-structure-300k-500k: { where: { size_class: 300k-500k }, published: -20.3 }
        kamata-2010-age-structure-500k-1m: { where: { size_class: 500k-1m }, published: -20.4 }
        kamata-2010-age-structure-1m-up: { where: { size_class: 1m+ }, published: -19.3 }
    - citation: *table-2
      given: *span
      reason: The paper scales a national age pattern of fertility that is not among the sources. The UN's pattern for Japan stands in.
      table: medians
      where: { method: kamata, size_class: all }
      column: growth_pct
      precision: 0.1
      tolerance: 2
      figures:
        assumption-1-growth-pct: { where: { scenario: assumption-1 }, published: -31.2 }
        assumption-2-growth-pct: { where: { scenario: assumption-2 }, published: -23.9 }
        assumption-1-less-published:
          {
            table: differences,
            where: { scenario: assumption-1, against: published },
            published: 3.7,
          }
        assumption-2-less-published:
          {
            table: differences,
            where: { scenario: assumption-2, against: published },
            published: 10.2,
          }
        assumption-2-less-assumption-1:
          {
            table: differences,
            where: { scenario: assumption-2, against: assumption-1 },
            published: 6.5,
          }
    - citation: Kamata, Koike, Suga and Yamauchi (2020), abstract
      given: *span
      table: stationary
      where: { kind: municipality }
      figures:
        momentum-above-1:
          { where: { momentum: { above: 1 } }, take: count, published: 12, tolerance: 2 }
        momentum-above-1-in-okinawa:
          {
            where: { momentum: { above: 1 }, parent: JP-47 },
            take: count,
            published: 12,
            tolerance: 5,
            reason: "The paper says that its 12 are mainly in Okinawa, which is 7 or more.",
          }
        stationary-year-lower-quartile:
          {
            column: stationary_year,
            take: p25,
            published: 2075,
            tolerance: 0,
            basis: calibrated,
            reason: &rule The paper gives no rule for stationarity; ours is a parameter.,
          }
        stationary-year-upper-quartile:
          {
            column: stationary_year,
            take: p75,
            published: 2080,
            tolerance: 0,
            basis: calibrated,
            reason: *rule,
          }

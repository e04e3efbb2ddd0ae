# The figures of Ediev (2001). The scenarios rest on knots that we assumed. Their tolerance is 4 points,
# or 6 million people, which is 4% of 1989's.
params:
  paper-checks:
    - citation: Ediev (2001), section 3.2.4
      table: change
      where: { weights: us-1991, from: 1941, to: 1946 }
      tolerance: 1
      figures:
        war-potential-pct: { column: potential_pct, published: -16 }
        war-potential-male-pct: { column: potential_male_pct, published: -20 }
        war-potential-female-pct: { column: potential_female_pct, published: -12 }
        war-population-pct: { column: population_pct, published: -13 }
        potential-growth-1946-1963-pct:
          {
            where: { from: 1946, to: 1963 },
            column: potential_yearly_pct,
            published: 0.76,
            tolerance: 0.05,
          }
    - citation: Ediev (2001), sections 3.2.5 and 4.1
      reason: The UN's 2019 revision stands in for the Soviet yearbooks and the Census Bureau's figures, with every fifth year only.
      figures:
        potential-1990-millions:
          {
            table: potential,
            where: { weights: us-1991, year: 1990 },
            column: potential,
            scale: 1.0e-6,
            published: 63,
            tolerance: 1,
          }
        potential-1941-2000-pct:
          {
            table: change,
            where: { weights: us-1991, from: 1941, to: 2000 },
            column: potential_pct,
            published: -14,
            tolerance: 1,
          }
        potential-growth-1989-2000-pct:
          {
            table: change,
            where: { weights: us-1991, from: 1989, to: 2000 },
            column: potential_yearly_pct,
            published: -1,
            tolerance: 0.2,
          }
    - citation: Ediev (2001), section 3.1
      reason: From the paper's own growth of 121% and of 40% in potential.
      tolerance: 0.5
      figures:
        split-potential-pct: { formula: [potential-share, 121, 40], published: 33 }
        split-age-structure-pct: { formula: [age-structure-share, 121, 40], published: 48 }
        split-interaction-pct: { formula: [interaction-share, 121, 40], published: 19 }
        population-1897-millions:
          {
            table: history,
            where: { year: 1897 },
            column: population,
            scale: 1.0e-6,
            published: 66,
            reason: "Rosstat gives a higher figure for the present borders.",
          }
        potential-1897-2000-pct:
          { basis: not-checkable, published: 40, reason: "The sources have no ages for 1897." }
        population-1923-millions:
          {
            basis: not-checkable,
            published: 86,
            reason: "The sources have no figure between 1917 and 1926.",
          }
    - citation: "Ediev (2001), figures 19 to 21: within 10% of the component method"
      reason: On the UN's rates for 1995–2000, to 2100.
      table: projection
      absolute: true
      take: max
      published: 0
      tolerance: 10
      figures:
        projection-us-1991-largest-error-pct: { column: us_1991_error_pct }
        projection-under-30-largest-error-pct: { column: under_30_error_pct }
    - citation: Ediev (2001), figure 8
      basis: not-checkable
      reason: The figure's values are not printed. The stage migration makes the same comparison from 1980.
      figures: { migration-figure-8: {} }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: r for 2000, and e0 and migration for 2000 and 2020."
      table: paths
      where: { scenario: low }
      tolerance: 4
      figures:
        low-population-2050-pct:
          { where: { year: 2050 }, column: population_change_pct, published: -47 }
        low-population-2100-pct:
          { where: { year: 2100 }, column: population_change_pct, published: -62 }
        low-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -69 }
        low-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 56, tolerance: 6 }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: r for 2000, and e0 and migration for 2000 and 2020."
      table: paths
      where: { scenario: medium }
      tolerance: 4
      figures:
        medium-population-2050-pct:
          { where: { year: 2050 }, column: population_change_pct, published: -37 }
        medium-population-2100-pct:
          { where: { year: 2100 }, column: population_change_pct, published: -53 }
        medium-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -62 }
        medium-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 69, tolerance: 6 }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: r and e0 for 2000 and 2020, and migration for 2000, 2010 and 2020."
      table: paths
      where: { scenario: high }
      tolerance: 4
      figures:
        high-population-2050-pct:
          { where: { year: 2050 }, column: population_change_pct, published: -24 }
        high-population-2100-pct:
          { where: { year: 2100 }, column: population_change_pct, published: -37 }
        high-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -48 }
        high-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 93, tolerance: 6 }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: r for 2000, and the e0 and migration of high."
      table: paths
      where: { scenario: fast-recovery }
      tolerance: 4
      figures:
        fast-recovery-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -3 }
        fast-recovery-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 170, tolerance: 6 }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: the knots of high, and a boom from 2051 to 2061. The paper's −28% in 2100 is against 2000, which is 105 million."
      table: paths
      where: { scenario: late-recovery }
      tolerance: 4
      figures:
        late-recovery-2100-millions:
          { where: { year: 2100 }, column: population, scale: 1.0e-6, published: 105, tolerance: 6 }
        late-recovery-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -40 }
        late-recovery-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 106, tolerance: 6 }
    - citation: Ediev (2001), section 4
      basis: assumed
      reason: "Assumed, not stated by the paper: the knots of high, and the extra migration's rise from 2000."
      table: paths
      where: { scenario: high-immigration }
      tolerance: 4
      figures:
        high-immigration-population-2100-pct:
          { where: { year: 2100 }, column: population_change_pct, published: -21 }
        high-immigration-potential-2100-pct:
          { where: { year: 2100 }, column: potential_change_pct, published: -35 }
        high-immigration-final-millions:
          { table: levels, column: final_population, scale: 1.0e-6, published: 116, tolerance: 6 }
    - citation: Ediev (2001), section 3
      basis: assumed
      reason: "Assumed, not stated by the paper: the average potential of 1897, and e0 for 1927, 1960 and 2000."
      table: paths
      where: { scenario: no-disturbances }
      tolerance: 4
      figures:
        no-disturbances-1923-millions:
          { where: { year: 1923 }, column: population, scale: 1.0e-6, published: 103, tolerance: 6 }
        no-disturbances-population-1941-pct:
          { where: { year: 1941 }, column: population_change_pct, published: 108 }
        no-disturbances-2000-millions:
          { where: { year: 2000 }, column: population, scale: 1.0e-6, published: 258, tolerance: 6 }
        no-disturbances-potential-2000-pct:
          { where: { year: 2000 }, column: potential_change_pct, published: 180 }
        no-disturbances-loss-1941-millions:
          {
            table: losses,
            where: { year: 1941 },
            column: population_loss,
            scale: 1.0e-6,
            published: 26,
            tolerance: 6,
          }
        no-disturbances-loss-2000-millions:
          {
            table: losses,
            where: { year: 2000 },
            column: population_loss,
            scale: 1.0e-6,
            published: 113,
            tolerance: 6,
          }
    - citation: Ediev (2001), section 4.1
      basis: not-checkable
      reason: The Census Bureau's projection is not among the sources, so these two figures are the scenario's inputs.
      figures:
        census-bureau-population-2050-pct: { published: -20 }
        census-bureau-potential-2050-millions: { published: 33 }

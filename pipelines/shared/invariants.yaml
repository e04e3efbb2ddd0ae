params:
  # For a checks stage with the input `contributions`.
  invariants:
    citation: "Bongaarts and Bulatao (1999): contributions add up to growth"
    basis: invariant
    figures:
      contributions-sum-to-growth:
        table: contributions
        column: [age_structure_pct, fertility_pct, mortality_pct, migration_pct]
        minus: growth_pct
        absolute: true
        take: max
        published: 0
        tolerance: 1.0e-7

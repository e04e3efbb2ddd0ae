title: Japan's municipalities, 2015 to 2045
description: Decomposition and momentum of the 1,682 municipalities and the 47 prefectures, under IPSS's 2018 projection.
include: [shared/japan-regional, shared/kamata, shared/kamata-figures]

params:
  standard-check:
    citation: IPSS's regional projection, from which the rates are derived
    basis: invariant
    figures:
      standard-largest-difference-persons:
        {
          table: standard,
          column: difference,
          absolute: true,
          take: max,
          published: 0,
          tolerance: 1,
        }

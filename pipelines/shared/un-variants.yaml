params:
  # The UN's own definitions of its variants.
  variants:
    medium: {}
    high: { fertility: { add: [0.25, 0.4, 0.5] } }
    low: { fertility: { add: [-0.25, -0.4, -0.5] } }
    constant-fertility: { fertility: { hold: true, pattern: projected, sex-ratio: held } }
    constant-mortality: { mortality: { hold: true } }
    no-change:
      { fertility: { hold: true, pattern: projected, sex-ratio: held }, mortality: { hold: true } }
    zero-migration: { migration: { scale: 0 } }
    instant-replacement: { fertility: { total: replacement } }
    instant-replacement-zero-migration:
      { fertility: { total: replacement }, migration: { scale: 0 } }
    momentum:
      { fertility: { total: replacement }, mortality: { hold: true }, migration: { scale: 0 } }

params:
  # The curves as the two papers print them.
  japan-published:
    model: hubbert
    method: published
    parameters: { peak: 128084000, peak_year: 2008, half_year: 1929.5 }
    years: [1901, 2015]
  switzerland-published:
    model: logistic
    method: published
    parameters: { offset: 300000, capacity: 17000000, rate: 0.01151871, peak_year: 2030 }
  switzerland-breaks: [1, 1700, 1900, 1950, 2000, 2009]

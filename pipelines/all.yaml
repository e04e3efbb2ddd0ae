description: The nightly pipelines, and the UN's current revision by single years, with intervals.
group: [nightly, world, world-intervals]

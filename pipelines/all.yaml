description: The nightly pipelines, and the UN's current revision by single years.
group: [nightly, world]

description: Every pipeline on real data, in one scheduler. Each publishes its own version.
group: [curves, world-2019, world-2024, japan, russia]

"""Makes the folder of recordings that training and the benchmarks read, from public sources."""

.PHONY: bench-beats filter-confidence

bench-beats: build
	$(BIN)/python benchmarks/beats.py

filter-confidence: build
	$(BIN)/python -m steadybeat.research.training.filters.confidence

.PHONY: bench-rests

bench-rests: build
	$(BIN)/python benchmarks/rests.py

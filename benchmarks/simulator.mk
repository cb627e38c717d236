.PHONY: bench-simulator bench-watch soak soak-device

bench-simulator: build
	$(BIN)/python benchmarks/simulator.py

bench-watch: build
	$(BIN)/python benchmarks/watch.py

soak: soak-device

soak-device: build
	$(BIN)/python benchmarks/simulator_soak.py

.PHONY: bench-battery bench-device profile-device

bench-device: build
	$(BIN)/python benchmarks/device.py

bench-battery: bench-device
	$(BIN)/python benchmarks/battery.py

profile-device: build
	$(BIN)/python benchmarks/device.py --profile

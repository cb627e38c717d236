.PHONY: bench-accuracy bench-smooth bench-two-lights default-policy
bench-accuracy: build $(VENV)/.test-tools
	$(BIN)/python benchmarks/accuracy.py

bench-smooth: build $(VENV)/.test-tools
	$(BIN)/python benchmarks/smoothing.py

bench-two-lights: build $(VENV)/.test-tools
	$(BIN)/python benchmarks/two_lights.py

default-policy: bench-device $(VENV)/.test-tools
	$(BIN)/python benchmarks/default_policy.py
	$(BIN)/steadybeat policy solve models/default.toml -o models/default.json
	$(BIN)/steadybeat export

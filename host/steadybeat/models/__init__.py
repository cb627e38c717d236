"""What the core is given besides samples: tracker, activity network, filters and policy."""

"""Finding noisy epochs from the PPG alone (Bayatzadeh, 2023)."""

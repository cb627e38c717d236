"""Activity from PPG and acceleration with an LSTM (Wei, 2023)."""

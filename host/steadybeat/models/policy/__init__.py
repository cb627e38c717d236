"""Policies for a device: their files, and what they mean to the heart-rate monitor."""

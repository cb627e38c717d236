"""CARMA with exercise identification (Biagetti et al., ICPRAM 2016)."""

"""Pits and their supports, from a few parameters, after Wu et al. (2021)."""

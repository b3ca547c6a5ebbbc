"""Weighted diamonds and regions, their tilings, and what can be asked of them."""

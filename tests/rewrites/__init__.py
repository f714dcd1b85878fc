"""Kinks, domains and overflow."""

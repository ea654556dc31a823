"""Instances, schedules, axioms and algorithms, in exact arithmetic and the standard library."""

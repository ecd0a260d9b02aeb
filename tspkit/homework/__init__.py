"""Homework: setting a different problem for each student, and marking what comes back."""

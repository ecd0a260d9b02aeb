"""Lesson 04b under its earlier number, which readers' own copies of it still import."""

from tspkit.course.figures.lesson04b import pencil_work

__all__ = ["pencil_work"]

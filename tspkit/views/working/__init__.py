"""A run written out as a model answer. The web page and the LaTeX are both made from solution.py."""

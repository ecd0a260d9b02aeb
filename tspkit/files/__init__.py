"""Reading and writing problems. `load` and `content` take every file through three stages:

1. `formats/` turns bytes of any format into a `Grid` of cells, and knows nothing of cities.
2. `tables/` finds the table in the grid, tells which kind it is, and makes a Problem of it.
3. `doubts` warns of what is readable, and yet probably not what its author meant.

TSPLIB states what it holds, so `tsplib` goes straight from text to a Problem.
"""

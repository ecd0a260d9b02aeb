"""One board that shows any step, takes edits, and takes the reader's moves. It needs no Jupyter.

Everything about a board is in its `State`. A click or a key becomes an action, the action makes a new
state, and the frame is drawn from that state alone. So Undo is a list of states, and keeping work is
storing one. The scripts in web/ show the markup and report clicks; they hold no algorithm.
"""

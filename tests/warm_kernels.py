"""On Linux, each lesson's kernel is forked from a process that has imported the large libraries.

It is still a new process, and imports tspkit afresh. Elsewhere, kernels start in the usual way.
"""

import gc
import multiprocessing
import os
import threading
import time
from multiprocessing.context import ForkServerProcess

LIBRARIES = [
    "ipykernel.kernelapp", "ipykernel.ipkernel", "ipykernel.debugger", "matplotlib.pyplot",
    "matplotlib.backends.backend_agg", "networkx", "scipy.optimize", "scipy.sparse.csgraph",
    "anywidget",
]  # fmt: skip


def end_with_pytest():
    multiprocessing.parent_process().join()
    os._exit(1)


class Kernel(ForkServerProcess):
    """As much of a Popen as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, command, cwd, env, **_):
        super().__init__(daemon=True)
        self.arguments, self.cwd, self.env = command[command.index("-f") :], cwd, env
        multiprocessing.set_forkserver_preload(LIBRARIES)
        self.start()
        while os.getpgid(self.pid) != self.pid:  # Its whole group is killed at the end.
            time.sleep(0.005)

    def run(self):
        import matplotlib
        from ipykernel.kernelapp import launch_new_instance

        os.setsid()
        os.chdir(self.cwd)
        os.environ.update(self.env)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        self.daemon = False  # A lesson may start processes of its own.
        threading.Thread(target=end_with_pytest, daemon=True).start()
        matplotlib.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
        gc.freeze()  # Looking through the libraries would copy every page of them.
        launch_new_instance(self.arguments)

    def poll(self):
        return self.exitcode

    def wait(self):
        self.join()
        return self.exitcode

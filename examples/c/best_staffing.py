"""Finds the number of tellers that costs least, with a thread and an instance of the model for each candidate.

    elapse build --shared ../staffing.sim -o libstaffing.so
    python3 best_staffing.py ./libstaffing.so
"""
import ctypes
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from ctypes import POINTER, c_char_p, c_double, c_uint64, c_void_p

WAGE, COST_OF_WAITING = 30, 40
REPLICATIONS = 40
CANDIDATES = range(1, 8)


class ModelError(Exception):
    pass


class Model:
    """One instance of any model that was built with --shared."""

    ARGUMENTS: dict[str, list[type]] = {
        "set": [c_char_p, c_char_p], "set_seed": [c_uint64, c_uint64], "set_warm_up": [c_double], "run": [],
        "run_until": [c_double], "finish": [], "reset": [], "result": [c_char_p, POINTER(c_double)],
        "message": [], "close": []}

    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        for name, types in self.ARGUMENTS.items():
            getattr(self.library, f"elapse_{name}").argtypes = [c_void_p, *types]
        self.library.elapse_open.restype = c_void_p
        self.library.elapse_message.restype = c_char_p
        self.handle = self.library.elapse_open()
        if not self.handle:
            raise ModelError(self.library.elapse_message(None).decode())

    def __enter__(self) -> "Model":
        return self

    def __exit__(self, *_: object) -> None:
        self.library.elapse_close(self.handle)

    def call(self, name: str, *arguments: object) -> None:
        if getattr(self.library, f"elapse_{name}")(self.handle, *arguments) != 0:
            raise ModelError(self.library.elapse_message(self.handle).decode())

    def set(self, name: str, value: object) -> None:
        self.call("set", name.encode(), str(value).encode())

    def result(self, name: str) -> float:
        value = c_double()
        self.call("result", name.encode(), ctypes.byref(value))
        return value.value


def cost_with(path: str, tellers: int) -> float:
    queues = []
    with Model(path) as model:
        model.set("Tellers", tellers)
        model.call("set_warm_up", 120)
        for replication in range(1, REPLICATIONS + 1):
            model.call("set_seed", 1, replication)
            model.call("run")
            queues.append(model.result("queue"))
            model.call("reset")
    return WAGE * tellers + COST_OF_WAITING * statistics.fmean(queues)


def main(path: str) -> None:
    with ThreadPoolExecutor() as pool:
        costs = dict(zip(CANDIDATES, pool.map(lambda tellers: cost_with(path, tellers), CANDIDATES)))
    for tellers, cost in costs.items():
        print(f"tellers: {tellers}, cost: {cost:.1f}")
    print(f"best: {min(costs, key=lambda tellers: costs[tellers])} tellers")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "./libstaffing.so")

"""Usage: same_memory.py MODEL FEW MANY. Gives the model each number to read, and compares its peak memory."""
import resource
import subprocess
import sys

SLACK_KB = 2048


def peak_after(rounds: str) -> int:
    subprocess.run([sys.argv[1]], input=rounds, text=True, check=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss


few, many = peak_after(sys.argv[2]), peak_after(sys.argv[3])
if many > few + SLACK_KB:
    sys.exit(f"the peak grew from {few} kB to {many} kB")

"""The peak sway of seeded frames under 0.1 g, over that of the same frames of stock fibres.

python benchmarks/run.py accuracy/stock_frames [COUNT]

Ours are without `-slip` here, since stock fibres have no bond slip.
"""

import sys
import warnings

import numpy as np
from sweeps.shaken_frames import DURATION, STEP, analyse, analyse_stock

PEAK = 0.1


def main(count=20):
    warnings.simplefilter("ignore")
    ratios = []
    for seed in range(count):
        run, stock = analyse(seed, PEAK, column_flags=()), np.array(analyse_stock(seed, PEAK))
        if run.status != "completed" or stock.size <= round(DURATION / STEP):
            print(
                f"{seed:4} is left out: ours is {run.status}, and the stock one made {stock.size - 1} steps"
            )
            continue
        ours = run.curve["displacement"]
        ratios.append(np.abs(ours - ours[0]).max() / np.abs(stock - stock[0]).max())
        print(f"{seed:4} {ratios[-1]:.3f}", flush=True)
    within = np.sum(np.abs(np.array(ratios) - 1) <= 0.1)
    print(
        f"{within} of {count} within 10 %: median {np.median(ratios):.2f}, {min(ratios):.2f} to {max(ratios):.2f}"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

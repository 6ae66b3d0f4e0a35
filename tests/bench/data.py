"""Generated inputs for the benchmarks. All of them are simulated."""

import math
import subprocess
from pathlib import Path

MACHINE = "[machine]\nid = BENCH\n"


def example(binary: str, suite: str, folder: Path) -> Path:
    """The campaign that `axiscert init` writes."""
    subprocess.run([binary, "init", suite, str(folder)], check=True, stdout=subprocess.DEVNULL)
    return folder / f"{suite}.ini"


def write_program(path: Path, blocks: int) -> None:
    """A finishing pass over a wavy face, in zigzag rows of 0.2 mm moves."""
    with path.open("w") as out:
        out.write("G21 G17 G90\nG0 X100. Y100. Z-190.\nG1 F2000.\n")
        for i in range(blocks):
            row, step = divmod(i, 1000)
            x = 100 + 0.2 * (999 - step if row % 2 else step)
            y = 100 + 0.05 * row
            z = -200 + 5 * math.sin(x / 17) * math.cos(y / 23)
            out.write(f"X{x:.3f} Y{y:.3f} Z{z:.3f}\n")
        out.write("M2\n")


def write_surface(path: Path, side: int) -> None:
    """The cubic test piece, as side x side points."""
    with path.open("w") as out:
        out.write("x_mm,y_mm,z_um\n")
        xs = [-22 + 44 * i / (side - 1) for i in range(side)]
        for row, y in enumerate(xs):
            for i, x in enumerate(xs):
                step = (x > 8) - (x < -8) + 2 * ((y > 8) - (y < -8))
                noise = (i * 7919 + row * 104729) % 101 / 1000
                out.write(f"{x:.4f},{y:.4f},{step + 0.3 * x + noise:.3f}\n")


def write_log(path: Path, rows: int) -> None:
    """A warm-up of five hours."""
    with path.open("w") as out:
        out.write("time_min,length_um\n")
        for i in range(rows):
            minutes = 300 * i / (rows - 1)
            length = 20 * (1 - math.exp(-minutes / 30)) + 0.1 * math.sin(i * 12.9898)
            out.write(f"{minutes:.5f},{length:.3f}\n")


def write_features(path: Path, count: int) -> None:
    rows = (f"f{i},10,{10 + 0.002 * math.sin(i):.5f}\n" for i in range(count))
    path.write_text("feature,nominal_mm,measured_mm\n" + "".join(rows))


def write_error_table(path: Path, positions: int) -> None:
    with path.open("w") as out:
        out.write("axis,direction,position_mm,ex_um,ey_um,ez_um,ea_urad,eb_urad,ec_urad\n")
        for a, axis in enumerate("xyz"):
            for side, sign in enumerate("+-"):
                for i in range(positions):
                    at = 500 * i / (positions - 1)
                    errors = (4 * math.sin(at / 90 + a + k) + side * (k == a) for k in range(6))
                    out.write(f"{axis},{sign},{at:.4f}," + ",".join(f"{e:.4f}" for e in errors) + "\n")

"""Generated inputs for the benchmarks. All of them are simulated."""

import math
import subprocess
import zipfile
from pathlib import Path

MACHINE = "[machine]\nid = BENCH\n"


def example(binary: str, suite: str, folder: Path) -> Path:
    """The campaign that `axiscert init` writes."""
    subprocess.run([binary, "init", suite, str(folder)], check=True, stdout=subprocess.DEVNULL)
    return folder / f"{suite}.ini"


def write_loop(path: Path, blocks: int) -> None:
    """A Fanuc program whose loop calls a macro for each block of a circle."""
    path.write_text(
        f"G21 G90\nG0 X250. Y200. Z-190.\n#1=0\nWHILE[#1LT{blocks}]DO1\nG65 P7 A[#1/4]\n#1=#1+1\n"
        "END1\nM30\nO7\nG1 X[200+50*COS[#1]] Y[200+50*SIN[#1]] F2000.\nM99\n"
    )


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


def write_scan(path: Path, points: int) -> None:
    write_surface(path, round(points**0.5))


def scan_rows(path: Path, points: int) -> list[list[str]]:
    write_scan(path, points)
    return [line.split(",") for line in path.read_text().splitlines()[1:]]


def write_gwyddion(path: Path, points: int) -> None:
    side = round(points**0.5)
    heights = [z for _, _, z in scan_rows(path, points)]
    rows = ("\t".join(heights[i : i + side]) + "\n" for i in range(0, len(heights), side))
    path.write_text("# Width: 45 mm\n# Height: 45 mm\n# Value units: um\n" + "".join(rows))


def write_probe_log(path: Path, points: int) -> None:
    path.write_text("".join(f"X{x} Y{y} Z{z}\n" for x, y, z in scan_rows(path, points)))


def deviations(start: int, count: int) -> list[str]:
    return [f"{math.sin(i):.3f}" for i in range(start, start + count)]


def wide_rows(readings: int) -> list[list[str]]:
    """Five runs in each direction, side by side."""
    header = ["target_mm"] + [f"Run {run + 1} {way} (um)" for run in range(5) for way in "+-"]
    return [header] + [[str(i), *deviations(10 * i, 10)] for i in range(readings // 10)]


def write_wide(path: Path, readings: int) -> None:
    path.write_text("".join(",".join(row) + "\n" for row in wide_rows(readings)))


def write_ods(path: Path, readings: int) -> None:
    cell = "<table-cell><p>{}</p></table-cell>".format
    rows = (f"<table-row>{''.join(map(cell, row))}</table-row>" for row in wide_rows(readings))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f"<document><table>{''.join(rows)}</table></document>")


def write_transposed(path: Path, readings: int) -> None:
    """Fifty targets across the top."""
    rows = [["target_mm", *(str(10 * (i // 2)) for i in range(100))], ["direction", *"+-" * 50]]
    rows += [[f"Run {run + 1} (um)", *deviations(100 * run, 100)] for run in range(readings // 100)]
    path.write_text("".join(",".join(row) + "\n" for row in rows))


def write_out_and_back(path: Path, readings: int) -> None:
    """With no column of runs or directions."""
    rows = (f"{min(i % 100, 99 - i % 100)},{d}\n" for i, d in enumerate(deviations(0, readings)))
    path.write_text("target_mm,deviation_um\n" + "".join(rows))


def write_dfq(path: Path, values: int) -> None:
    """Twenty characteristics with no limits."""
    fields = (f"K2002/{k} f{k}\nK2101/{k} 0\nK2142/{k} um\n" for k in range(1, 21))
    parts = ("\x0f".join(deviations(i, 20)) + "\n" for i in range(0, values, 20))
    path.write_text("K0100 20\n" + "".join(fields) + "".join(parts))


def write_qif(path: Path, values: int) -> None:
    """The same as QIF Results."""

    def element(name: str, inside: str, number: str = "") -> str:
        return f"<{name}{f' id={number!r}' if number else ''}>{inside}</{name}>"

    def characteristic(kind: str, link: str, k: int, inside: str, number: str = "") -> str:
        reference = element(f"Characteristic{link}Id", f"{link}{k}")
        return element(f"LengthCharacteristic{kind}", reference + inside, number)

    unit = element("PrimaryUnits", element("LinearUnit", element("UnitName", "um")))
    pieces = [element("FileUnits", unit)]
    for k in range(20):
        target = element("TargetValue", "0")
        pieces.append(element("LengthCharacteristicDefinition", "", f"Definition{k}"))
        pieces.append(characteristic("Nominal", "Definition", k, target, f"Nominal{k}"))
        pieces.append(characteristic("Item", "Nominal", k, "", f"Item{k}"))
    for i in range(0, values, 20):
        readings = enumerate(element("Value", value) for value in deviations(i, 20))
        measured = "\n".join(characteristic("Measurement", "Item", *pair) for pair in readings)
        pieces.append(element("MeasurementResults", measured, str(i)))
    path.write_text(element("QIFDocument", "".join(pieces)))


def circle_error(i: int, angle: float, sign: int) -> float:
    """In mm: backlash, an ellipse that leans with the direction, and noise."""
    backlash = 0.002 * sign * math.copysign(1, math.sin(angle)) * math.cos(angle)
    return backlash + 0.002 * sign * math.sin(2 * angle) + 0.0002 * math.sin(i * i * 12.9898)


def write_trace(path: Path, samples: int) -> None:
    """Two turns and their overshoots, each after a radial lead-in."""
    each = samples // 2
    lead = each // 100
    with path.open("w") as out:
        out.write("x_mm,y_mm\n")
        for sign in (1, -1):
            for i in range(each):
                angle = sign * 2.5 * math.pi * max(i - lead, 0) / (each - lead)
                radius = 100 + 1.5 * max(1 - i / lead, 0) + circle_error(i, angle, sign)
                out.write(f"{300 + radius * math.cos(angle):.5f},{radius * math.sin(angle):.5f}\n")


def write_ballbar(path: Path, samples: int) -> None:
    """A turn in each direction."""
    each = samples // 2
    with path.open("w") as out:
        out.write("direction,angle_deg,deviation_um\n")
        for name, sign in (("ccw", 1), ("cw", -1)):
            for i in range(each):
                degrees = sign * 360 * i / each
                error = circle_error(i, math.radians(degrees), sign)
                out.write(f"{name},{degrees:.5f},{1000 * error:.3f}\n")


def write_grid(path: Path, points: int) -> None:
    """A tilted table that sags and twists."""
    side = math.isqrt(points)
    with path.open("w") as out:
        out.write("x_mm,y_mm,z_um\n")
        for i in range(side * side):
            x, y = i % side / side, i // side / side
            height = 30 * x + 8 * x * (x - 1) + 5 * x * y + 0.3 * math.sin(i * i * 12.9898)
            out.write(f"{600 * x:.3f},{400 * y:.3f},{height:.3f}\n")

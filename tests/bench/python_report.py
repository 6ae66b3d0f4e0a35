"""The usual way to such a report: twelve plots by matplotlib, placed by reportlab.

Usage: python_report.py LOG.csv OUT.pdf
"""

import importlib
import io
import sys


def main() -> None:
    # Imported by name, since they ship no type annotations.
    importlib.import_module("matplotlib").use("Agg")
    pyplot = importlib.import_module("matplotlib.pyplot")
    numpy = importlib.import_module("numpy")
    platypus = importlib.import_module("reportlab.platypus")

    story = []
    for _ in range(6):
        time, length = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
        model = 20 * (1 - numpy.exp(-time / 30))
        story.append(platypus.Table([[f"metric {i}", f"{length[i]:.2f}", "um"] for i in range(8)]))
        for values, curve in ((length, model), (length - model, 0 * model)):
            figure, axes = pyplot.subplots(figsize=(6.4, 3))
            axes.plot(time, values, ".", label="Readings")
            axes.plot(time, curve, label="Model")
            axes.set(xlabel="Time (min)", ylabel="Length (um)")
            axes.grid()
            axes.legend()
            image = io.BytesIO()
            figure.savefig(image, format="png", dpi=150)
            pyplot.close(figure)
            image.seek(0)
            story.append(platypus.Image(image, width=420, height=197))
    platypus.SimpleDocTemplate(sys.argv[2]).build(story)


if __name__ == "__main__":
    main()

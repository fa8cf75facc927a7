"""Writes the simulated tables of the guide beside this script. Needs NumPy."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).parent


def write_csv(name: str, header: list[str], rows: NDArray[np.float64]) -> None:
    np.savetxt(
        HERE / name,
        rows,
        fmt="%.2f",
        delimiter=",",
        header=",".join(header),
        comments="",
    )


def circular_array(random: np.random.Generator) -> None:
    """Eight coupled antennas on a circle, in noise from all sides, cabled in a random order."""
    power = np.array([9.0, 6.0, 1.5, 0.4, 0.2, 0.3, 0.8, 3.0])
    modes = random.standard_normal((600, 8)) + 1j * random.standard_normal((600, 8))
    snapshots = np.fft.ifft(modes * np.sqrt(power / 2), norm="ortho")
    np.save(
        HERE / "circular_array.npy",
        snapshots[:, random.permutation(8)].astype(np.complex64),
    )


def eeg_montage(random: np.random.Generator) -> None:
    """Five left/right pairs and two midline electrodes over independent sources."""
    left = {"Fp1": (-0.3, 0.9), "F3": (-0.4, 0.5), "C3": (-0.5, 0.0)}
    left |= {"T7": (-1.0, 0.0), "O1": (-0.3, -0.9)}
    places = {"Fz": (0.0, 0.5), "Pz": (0.0, -0.5)}
    for name, (x, y) in left.items():
        places |= {name: (x, y), f"{name[:-1]}{int(name[-1]) + 1}": (-x, y)}
    points = np.array(list(places.values()))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    gains = 10 + 3 * points[:, 1]
    covariance = np.exp(-distances / 0.9) * np.outer(gains, gains)
    rows = random.standard_normal((600, len(places))) @ np.linalg.cholesky(covariance).T
    write_csv("eeg_montage.csv", list(places), rows)


def questionnaire(random: np.random.Generator) -> None:
    """Twelve items that measure three traits, in a random order."""
    trait = random.permutation(np.repeat([0, 1, 2], [3, 4, 5]))
    traits = random.standard_normal((500, 3)) * [0.8, 1.1, 1.4]
    answers = traits[:, trait] + random.standard_normal((500, 12))
    write_csv("questionnaire.csv", [f"q{k}" for k in range(1, 13)], answers)


def cube() -> None:
    names = "ahcfbged"
    edges = [(i, i ^ bit) for i in range(8) for bit in (1, 2, 4) if i < i ^ bit]
    lines = sorted(f"{names[i]} {names[j]}\n" for i, j in edges)
    (HERE / "cube.edges").write_text("".join(lines))


if __name__ == "__main__":
    for make in (circular_array, eeg_montage, questionnaire):
        make(np.random.default_rng(1))
    cube()

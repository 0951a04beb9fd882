"""Prints the figures in support.rs. They are from SciPy 1.17.1; its two methods agree to 1e-10."""

from scipy.integrate import solve_ivp

SYSTEMS = {
    "VAN_DER_POL": (lambda t, x: [x[1], (1 - x[0] ** 2) * x[1] - x[0]], [2, 0], 10),
    "STIFF_VAN_DER_POL": (lambda t, x: [x[1], 1000 * (1 - x[0] ** 2) * x[1] - x[0]], [2, 0], 1000),
    "STIFF_LINEAR": (lambda t, x: [0.01 * x[1], 2020 - 100 * x[0] - 100 * x[1]], [0, 20], 100),
    "ROBERTSON": (
        lambda t, x: [
            -0.04 * x[0] + 1e4 * x[1] * x[2],
            0.04 * x[0] - 1e4 * x[1] * x[2] - 3e7 * x[1] ** 2,
            3e7 * x[1] ** 2,
        ],
        [1, 0, 0],
        40,
    ),
}

for name, (derivatives, initial, end) in SYSTEMS.items():
    for method in ("Radau", "LSODA"):
        solution = solve_ivp(derivatives, (0, end), initial, method=method, rtol=1e-12, atol=1e-15)
        print(name, method, end, solution.y[:, -1].tolist())

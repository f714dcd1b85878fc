"""Proves which supply pressures of the pipe sweep are infeasible, by the first pipeline at hour 1.

The state at hour 0 is fixed. So the inlet's pressure and flow at hour 1 determine those of the four cells,
one after another. This follows boxes of those two values through the cells, and drops each box in which the
compressor needs too much power, or a flow or pressure must be negative. If none is left, nothing is feasible.
"""

import numpy as np

import nlpresolve
from benchmarks.harness import paper_model, print_table, shared_or_skip, sweep

# The model's numbers at 273 K, in bar, kg/h and kW. `misfit` compares them with its files.
_FIRST_BOOST, _FIRST_PRESSURES, _FIRST_FLOW = 20, (110.856254, 100.958306, 90.089963), 1.08e6
_INERTIA, _FRICTION, _CAPACITY = 8.705440e-8, 8.613619e-10, 49420.8
_WORK, _EXPONENT, _MOST_POWER = 0.17745, 0.2094017, 60_000
# A higher pressure takes too much power to fill the first cell, and a higher flow loses all of it there.
_MOST_PRESSURE, _MOST_FLOW = 200, 1e7
_BOXES = 1000  # along each side

Values = np.ndarray | float


def _next_pressure(pressure: Values, flow: Values, warmth: float) -> Values:
    """It rises with the pressure, and falls with the flow."""
    return pressure - _INERTIA * (flow - _FIRST_FLOW) - _FRICTION * warmth * flow**2 / pressure


def _next_flow(pressure: Values, flow: Values, warmth: float, earlier_pressure: float) -> Values:
    """It falls with the pressure, and rises with the flow."""
    return flow - _CAPACITY / warmth * (pressure - earlier_pressure)


def _power(pressure: Values, flow: Values, warmth: float, supply: float) -> Values:
    return _WORK * warmth * flow * ((pressure / supply) ** _EXPONENT - 1)


def boxes_left(warmth: float, supply: float) -> int:
    """`warmth` is the temperature over 273 K."""
    p, f = np.meshgrid(
        np.linspace(supply, _MOST_PRESSURE, _BOXES + 1), np.linspace(0, _MOST_FLOW, _BOXES + 1)
    )
    p_low, p_high, f_low, f_high = p[:-1, :-1], p[1:, 1:], f[:-1, :-1], f[1:, 1:]
    is_left = _power(p_low, f_low, warmth, supply) <= _MOST_POWER
    for earlier in (supply + _FIRST_BOOST, *_FIRST_PRESSURES):
        p_low, p_high, f_low, f_high = (
            np.maximum(each[is_left], 1e-9) for each in (p_low, p_high, f_low, f_high)
        )
        p_low, p_high, f_low, f_high = (
            _next_pressure(p_low, f_high, warmth),
            _next_pressure(p_high, f_low, warmth),
            _next_flow(p_high, f_low, warmth, earlier),
            _next_flow(p_low, f_high, warmth, earlier),
        )
        is_left = (p_high >= 0) & (f_high >= 0)
    return int(is_left.sum())


def misfit(values: dict[str, float], warmth: float, supply: float) -> float:
    """How far the formulas are from a solution of the file, at the pipeline's end and in the power."""

    def state(place: float) -> tuple[float, float]:
        volume = "fs.pipeline[0].control_volume"
        return values[f"{volume}.properties[1.0,{place}].pressure"], values[
            f"{volume}.flow_mass[1.0,{place}]"
        ]

    p, f = state(0.0)
    power = _power(p, f, warmth, supply)
    for earlier in (supply + _FIRST_BOOST, *_FIRST_PRESSURES):
        p, f = _next_pressure(p, f, warmth), _next_flow(p, f, warmth, earlier)
    return float(
        np.abs(np.divide((p, f, power), (*state(1.0), values["fs.compressor[0].power[1.0]"])) - 1).max()
    )


def main() -> None:
    paths = sweep("pipe", range(11))  # they have no names, but the variables of pipe.nl in its order
    names, rows = nlpresolve.read(paper_model("pipe")).variable_names, []
    for k, temperature in enumerate(range(273, 314, 4)):
        values, warmth = (
            dict(zip(names, nlpresolve.solve(paths[11 * k + 2]).x, strict=True)),
            temperature / 273,
        )
        rows.append((temperature, *(boxes_left(warmth, p) for p in (40, 48, 56)), misfit(values, warmth, 56)))
    print_table(("Temperature, K", "Boxes left at 40 bar", "48 bar", "56 bar", "Misfit at 56 bar"), rows)


if __name__ == "__main__" and shared_or_skip():
    main()

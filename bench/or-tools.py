"""A working day in OR-Tools' routing library, for bench/sections/days.js.

Reads { problem, seconds } and prints { tour, version }, with null for no tour. The problem is a closed tour
of all stops from `start`, with a whole matrix of travel times, service, windows, breaks, and one kind of load.
"""

import json
import sys

import ortools
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

HORIZON = 7 * 24 * 3600


def windows_of(problem, stop):
    given = problem["windows"][stop] or [0, HORIZON]
    return given if isinstance(given[0], list) else [given]


def add_time(problem, manager, routing):
    """A stop's cumul is when its service begins. Waits and breaks are slack."""
    matrix, service, start = problem["matrix"], problem["service"], problem["start"]
    # A matrix, unlike a callback, keeps Python out of the search.
    transit = routing.RegisterTransitMatrix([[service[a] + leg for leg in row] for a, row in enumerate(matrix)])
    routing.AddDimension(transit, HORIZON, HORIZON, False, "time")
    clock = routing.GetDimensionOrDie("time")
    for stop in range(len(matrix)):
        windows = windows_of(problem, stop)
        begin = clock.CumulVar(routing.Start(0) if stop == start else manager.NodeToIndex(stop))
        begin.SetRange(windows[0][0], windows[-1][1])
        for (_, closes), (opens, _) in zip(windows, windows[1:]):
            begin.RemoveInterval(closes + 1, opens - 1)
    leaving, back = clock.CumulVar(routing.Start(0)), clock.CumulVar(routing.End(0))
    back.SetMax(windows_of(problem, start)[-1][1])

    # OR-Tools may put a break after the route's end, as a route that ends by the break's latest needs none. It may also
    # put one before the start, which is ruled out here.
    solver, breaks = routing.solver(), []
    for i, rest in enumerate(problem["breaks"]):
        earliest, latest = rest["window"]
        breaks.append(solver.FixedDurationIntervalVar(earliest, latest, rest["duration"], False, f"break {i}"))
        solver.Add(breaks[-1].StartExpr() >= leaving + service[start])
    clock.SetBreakIntervalsOfVehicle(breaks, 0, [service[manager.IndexToNode(i)] for i in range(routing.Size())])
    return clock


def add_load(problem, manager, routing, clock):
    """Every stop is visited, so the van sets out with all the deliveries."""
    change = [pickup - delivery for pickup, delivery in zip(problem["pickups"], problem["deliveries"])]
    solver = routing.solver()
    for shipment in problem["shipments"]:
        change[shipment["pickup"]] += shipment["amount"]
        change[shipment["delivery"]] -= shipment["amount"]
        pickup, delivery = (manager.NodeToIndex(shipment[end]) for end in ("pickup", "delivery"))
        routing.AddPickupAndDelivery(pickup, delivery)
        solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(delivery))
        solver.Add(clock.CumulVar(pickup) <= clock.CumulVar(delivery))
    routing.AddDimension(routing.RegisterUnaryTransitVector(change), 0, problem["capacity"], False, "load")
    routing.GetDimensionOrDie("load").CumulVar(routing.Start(0)).SetValue(sum(problem["deliveries"]))


def solve(problem, seconds):
    size = len(problem["matrix"])
    manager = pywrapcp.RoutingIndexManager(size, 1, problem["start"])
    routing = pywrapcp.RoutingModel(manager)
    clock = add_time(problem, manager, routing)
    add_load(problem, manager, routing, clock)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(problem["matrix"]))
    weight = 1
    if problem.get("minimize") == "duration":
        # Guided local search penalises arcs by their cost, so the length stays, as a tie-break.
        weight = 100
        clock.SetSpanCostCoefficientForAllVehicles(weight)

    # Its first solutions often fail under windows. So any stop may be dropped, at a price above that of any route, and
    # local search brings it back. A route that lacks a stop counts as none.
    for stop in range(size):
        if stop != problem["start"]:
            routing.AddDisjunction([manager.NodeToIndex(stop)], weight * HORIZON)

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = routing.SolveWithParameters(parameters)
    tour, index = [], routing.Start(0)
    while solution and not routing.IsEnd(index):
        tour.append(manager.IndexToNode(index))
        index = solution.Value(routing.NextVar(index))
    return {"tour": tour if len(tour) == size else None, "version": ortools.__version__}


if __name__ == "__main__":
    print(json.dumps(solve(**json.load(sys.stdin))))

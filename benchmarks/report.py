"""The tables of one run, its targets, and its plot."""

import itertools
import re
import statistics

from benchmarks.peers import Run

LADDER = ("schwarz-", "shift-", "pullback-", "near-miss-", "poles-")
SYSTEMS = ["fastkov", "check", "classical", "pure", "Giac", "Maxima", "FriCAS"]


def seconds(entry):
    return entry.seconds if isinstance(entry, Run) else entry


def cell(entry):
    if entry is None or isinstance(entry, str):
        return entry or ""
    value, note = seconds(entry), entry.note if isinstance(entry, Run) else ""
    time = "" if value is None else f"{1000 * value:,.0f}" if value >= 0.1 else f"{1000 * value:.3g}"
    return f"{time} ({note})" if time and note else time or note


def table(rows, columns=None):
    """In milliseconds."""
    present = dict.fromkeys(column for row in rows.values() for column in row)
    columns = [column for column in columns or present if column in present]
    lines = [["ms", *columns], ["---"] * (len(columns) + 1)]
    lines += [[name, *(cell(row.get(column)) for column in columns)] for name, row in rows.items()]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def select(times, pattern, *columns):
    return {n: r for n, r in times.items() if re.fullmatch(pattern, n) and all(seconds(r.get(c)) for c in columns)}


def verdict(misses):
    return f"missed ({', '.join(misses)})" if misses else "met"


def within(times, pattern, factor, slack):
    rows = select(times, pattern, "fastkov", "check")
    shares = {name: row["fastkov"] / (factor * row["check"] + slack / 1000) for name, row in rows.items()}
    if rows:
        misses = [f"{name}: {share:.0%}" for name, share in shares.items() if share > 1]
        worst = f"at worst {max(shares.values()):.0%} of that"
        yield f"{pattern}: at most {factor} check times + {slack} ms: {verdict(misses)}; {len(rows)} rows, {worst}"


def against_giac(times):
    if rows := select(times, "schwarz-A5-.*", "fastkov", "Giac"):
        mean = statistics.geometric_mean(row["Giac"].seconds / row["fastkov"] for row in rows.values())
        targets = ", ".join(f"{n} is {'met' if mean >= n else 'missed'}" for n in (100, 500))
        yield f"schwarz-A5: {mean:.0f} times as fast as Giac (geometric mean of {len(rows)}); {targets}"
    if rows := select(times, "schwarz-A5-.*", "with the record", "Giac"):
        ours = statistics.geometric_mean(row["with the record"] for row in rows.values())
        theirs = statistics.geometric_mean(row["Giac"].seconds for row in rows.values())
        yield f"schwarz-A5 with to_dict(): {cell(ours)} ms, {theirs / ours:.0f} times as fast as Giac"


def against_pure(times):
    if rows := select(times, "(schwarz|shift|pullback)-.*", "fastkov", "pure"):
        ratios = {name: row["pure"].seconds / row["fastkov"] for name, row in rows.items()}
        misses = [f"{name}: {ratio:.0f}" for name, ratio in ratios.items() if ratio < 200]
        spread = f"{min(ratios.values()):.0f} to {max(ratios.values()):.0f} times on {len(rows)} rows"
        yield f"200 times as fast as the pure implementation: {verdict(misses)}; {spread}"


def over_fields(times):
    if rows := select(times, "field-.*", "over the field", "over Q"):
        shares = {n: r["over the field"] / r["over Q"] / (2 * int(r["k"]) ** 2) for n, r in rows.items()}
        misses = [f"{name}: {share:.0%}" for name, share in shares.items() if share > 1]
        yield f"a field of degree k: at most 2k² times Q: {verdict(misses)}; at worst {max(shares.values()):.0%}"


def medians(times):
    for own, peer in itertools.product(("dsolve", "first call"), ("FriCAS", "Maxima")):
        if rows := select(times, "handbook-.*", own, peer):
            ours, theirs = (statistics.median(seconds(r[column]) for r in rows.values()) for column in (own, peer))
            ratio = f"{theirs / ours:.1f} times; 10 is {'met' if theirs >= 10 * ours else 'missed'}"
            yield f"median of {len(rows)} small equations: {own} {cell(ours)} ms, {peer} {cell(theirs)} ms: {ratio}"


def scaling(times):
    for small, large in (("shift-A5-100", "shift-A5-1000"), ("pullback-A5-13", "pullback-A5-128")):
        if len(rows := select(times, f"{small}|{large}", "fastkov", "check")) == 2:
            before, after = (rows[name]["fastkov"] / rows[name]["check"] for name in (small, large))
            outcome = "met" if after <= 2 * before else "missed"
            yield f"{small} to {large}: {before:.2f} to {after:.2f} check times; at most double is {outcome}"


def report(times):
    ladder = {name: row for name, row in times.items() if name.startswith(LADDER)}
    others = {}
    for name, row in times.items():
        if not name.startswith((*LADDER, "handbook-")):
            others.setdefault(tuple(row), {})[name] = row
    targets = [
        *within(times, "(shift|pullback)-.*", 10, 50),
        *within(times, "shift-.*|pullback-.*-shift-.*", 2, 10),
        *within(times, r"pullback-..-\d+", 4, 10),
        *(line for target in (against_giac, against_pure, over_fields, medians, scaling) for line in target(times)),
    ]
    tables = [table(ladder, SYSTEMS)] * bool(ladder) + [table(rows) for rows in others.values()]
    return "\n\n".join([*tables, "\n".join(f"- {line}" for line in targets)])


def draw(times, sizes, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.2), layout="constrained")
    axes = figure.subplots()
    ceiling = 3 * max(
        seconds(entry) or 0 for name in sizes for entry in times[name].values() if not isinstance(entry, str)
    )
    for index, system in enumerate(s for s in SYSTEMS if s != "classical"):
        entries = [(size, times[name][system]) for name, size in sizes.items() if system in times[name]]
        style = {"color": f"C{index}", "linestyle": "none", "markersize": 5}
        for marker, label, keep in [
            ("o", system, lambda e: not getattr(e, "note", "")),
            ("x", None, lambda e: getattr(e, "note", "") and seconds(e)),
            ("^", None, lambda e: not seconds(e)),
        ]:
            points = [(size, seconds(e) or ceiling * 1.3**index) for size, e in entries if keep(e)]
            axes.plot([p[0] for p in points], [p[1] for p in points], marker=marker, label=label, **style)
    axes.plot([], [], "kx", label="wrong, or not solved")
    axes.plot([], [], "k^", label="time-out or error")
    axes.set(xscale="log", yscale="log", xlabel="degree of G in x", ylabel="seconds", title="Case 3")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right", ncols=2)
    figure.savefig(path, dpi=110)

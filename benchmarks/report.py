"""The table of one run, and its targets."""

import statistics

from benchmarks.peers import Run


def seconds(entry):
    return entry.seconds if isinstance(entry, Run) else entry


def cell(entry):
    if entry is None:
        return ""
    time = "" if seconds(entry) is None else f"{1000 * seconds(entry):,.{2 if seconds(entry) < 0.1 else 0}f}"
    note = entry.note if isinstance(entry, Run) else ""
    return f"{time} ({note})" if time and note else time or note


def table(times):
    columns = list(dict.fromkeys(column for row in times.values() for column in row))
    lines = [["equation", *(f"{column}, ms" for column in columns), "fastkov/check"], ["---"] * (len(columns) + 2)]
    for name, row in times.items():
        ratio = f"{row['fastkov'] / row['check']:.1f}" if "check" in row and "fastkov" in row else ""
        lines.append([name, *(cell(row.get(column)) for column in columns), ratio])
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def within(times, prefixes, factor, slack):
    rows = {n: r for n, r in times.items() if n.startswith(prefixes) and {"fastkov", "check"} <= r.keys()}
    missed = [name for name, row in rows.items() if row["fastkov"] > factor * row["check"] + slack / 1000]
    verdict = f"missed on {', '.join(missed)}" if missed else "met"
    return f"at most {factor} check times + {slack} ms: {verdict} ({len(rows)} rows)" if rows else None


def speed_up(times, prefix, peer, target):
    rows = [r for n, r in times.items() if n.startswith(prefix) and "fastkov" in r and seconds(r.get(peer))]
    if not rows:
        return None
    mean = statistics.geometric_mean(seconds(row[peer]) / row["fastkov"] for row in rows)
    verdict = "met" if mean >= target else "missed"
    return f"{prefix}*: {mean:.0f} times as fast as {peer}, geometric mean of {len(rows)}; {target} is {verdict}"


def report(times):
    targets = [within(times, ("shift-", "pullback-"), 10, 50), speed_up(times, "schwarz-A5", "Giac", 100)]
    return "\n".join([table(times), "", *filter(None, targets)])

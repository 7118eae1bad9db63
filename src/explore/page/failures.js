// Why nodes failed: the part of the panel for one failure, and the rankings of all.

const MOST_RANKED = 200;
const MOST_INSTANCES = 10;

const causes = data.causes.map(([kind, text, name, values, place]) => ({ kind, text, name, values, place }));
const failures = new Map(
  data.failures.map(([node, cause, aids, grounds]) => [node, { node, cause: causes[cause], aids, grounds }]),
);

// The numbers in some ranges, each of which is its distance from the one before and its length.
function numbersIn(ranges = []) {
  const numbers = [];
  for (let at = 0, next = 0; at < ranges.length; at += 2) {
    next += ranges[at];
    for (let left = ranges[at + 1]; left > 0; left--) numbers.push(next++);
  }
  return numbers;
}

// The nodes whose decisions a failure rests on.
const decisionsOf = (failure) => numbersIn(failure?.grounds?.[0]);
const variablesOf = (failure) => numbersIn(failure.grounds?.[1]);

function showFailure(search, node, select) {
  const failure = failures.get(node);
  byId("failure").hidden = !failure;
  if (!failure) return;
  const [{ cause, aids }, decisions, variables] = [failure, decisionsOf(failure), variablesOf(failure)];
  const hasPlace = cause.place !== null;
  const whose = cause.kind === "the goal" ? "The goal" : cause.name ? `"${cause.name}"` : "The constraint";
  byId("cause").textContent = hasPlace ? `${whose} at ${placeName(cause.place)}` : `By ${cause.text}`;
  byId("constraint").hidden = !hasPlace;
  byId("constraint").replaceChildren(...(hasPlace ? sourceLines(cause.place) : []));
  byId("values").textContent = cause.values && `where ${cause.values}`;
  const names = variables
    .slice(0, MOST_INSTANCES)
    .map((it) => data.variables[it])
    .join(", ");
  const more = variables.length > MOST_INSTANCES ? ` and ${grouped(variables.length - MOST_INSTANCES)} more` : "";
  byId("involved").textContent = names && `Nearest to the conflict: ${names}${more}`;

  const { length } = search.path(node).filter((it) => !search.isLaterRun(it) || decisions.includes(it));
  byId("way").hidden ||= decisions.length === length;
  byId("grounds").hidden = decisions.length === 0;
  byId("grounds").replaceChildren(...decisionRows(search, decisions, select));
  byId("grounds").scrollTop = byId("grounds").scrollHeight;
  const share = `${grouped(decisions.length)} of the ${counted(length, "decision")} on its path`;
  const others = aids.length > 0 ? `, and on ${new Intl.ListFormat("en").format(aids)}` : "";
  byId("grounds-note").textContent =
    `It rests on ${failure.grounds ? share : "decisions that were not kept"}${others}.`;
}

// Groups failures under their keys, the heaviest group first. If `areShared`, the keys of a failure divide its weight.
function rankedBy(keysOf, { among = failures.values(), areShared = false } = {}) {
  const groups = new Map();
  for (const failure of among) {
    const keys = keysOf(failure);
    for (const key of keys) {
      const group = groups.get(key) ?? groups.set(key, { key, members: [], weight: 0 }).get(key);
      group.members.push(failure);
      group.weight += areShared ? 1 / keys.length : 1;
    }
  }
  return [...groups.values()].sort((a, b) => b.weight - a.weight);
}

class Rankings {
  // `spotlight` is called with a name and the nodes to mark, or with nothing to mark none.
  constructor(spotlight) {
    this.spotlight = spotlight;
    this.fill(
      "by-constraint",
      rankedBy(({ cause }) => [cause.place ?? cause.text]),
      (group) => this.constraintRow(group),
    );
    // Counted in full, one wide constraint would put all its variables level at the top.
    this.fill("by-variable", rankedBy(variablesOf, { areShared: true }), (group) =>
      this.row(data.variables[group.key], group),
    );
    this.fill(
      "by-aid",
      rankedBy((it) => it.aids),
      (group) => this.row(group.key, group),
    );
    const kept = data.failures.findIndex(([, , , grounds]) => !grounds);
    if (kept >= 0) byId("by-variable-note").append(` Only the first ${counted(kept, "failure")} are counted.`);
  }

  fill(id, groups, row) {
    byId(id).parentNode.hidden = groups.length === 0;
    byId(id).style.setProperty("--heaviest", groups[0]?.weight);
    filled(byId(id), {}, groups.slice(0, MOST_RANKED).map(row));
    if (groups.length > MOST_RANKED)
      byId(id).append(element("p", { class: "faint" }, [`Not shown: ${grouped(groups.length - MOST_RANKED)} more.`]));
  }

  // Choosing a constraint also lists the instances of it that failed most.
  constraintRow(group) {
    const { text, name, place } = group.members[0].cause;
    const row = this.row(name || text, group, place === null ? "" : placeName(place));
    const instances = rankedBy(({ cause }) => (cause.values ? [cause.values] : []), { among: group.members });
    const list = element(
      "div",
      { class: "instances" },
      instances.slice(0, MOST_INSTANCES).map((it) => this.row(it.key, it)),
    );
    return element("div", { class: "constraint" }, [row, list]);
  }

  row(name, { members, weight }, note = "") {
    const count = element("small", {}, [grouped(Number(weight.toFixed(weight < 10 ? 1 : 0)))]);
    const parts = [count, element("span", {}, [name, element("i", {}, [note])])];
    const row = element("button", { class: "choosable ranked", title: name, "aria-pressed": false }, parts);
    row.style.setProperty("--share", `calc(${100 * weight}% / var(--heaviest))`);
    row.onclick = () => {
      const wasChosen = row === this.chosen;
      this.clear();
      if (wasChosen) return;
      (this.chosen = row).setAttribute("aria-pressed", true);
      this.spotlight(
        name,
        members.map((it) => it.node),
      );
    };
    return row;
  }

  clear() {
    this.chosen?.setAttribute("aria-pressed", false);
    this.chosen = null;
    this.spotlight();
  }
}

// Parallel coordinates: the objectives, whatever has a limit, and a few more where there is room.
const PARALLEL = { width: 940, height: 270, top: 50, bottom: 256, side: 90, mostLines: 250 };
const parallel = { axes: [], lines: [] };

function chartedColumns() {
  const names = new Set(state.limits.keys());
  // Of a pivot or a stage, the sizes that were searched say more than the figures of one notch.
  const ofWhole = front.some(isWhole);
  const others = ofWhole
    ? inputs.filter(({ unit, shape }) => unit === "mm" && !shape).map(({ name }) => name)
    : ["min_radius_mm", "compliance_rad_per_nmm"];
  for (const name of [...data.axes, "length_mm", "thickness_mm", ...others]) {
    if (names.size < (ofWhole ? 8 : 5) && columns.has(name) && varies(name)) names.add(name);
  }
  return [...names];
}

function drawParallel(view) {
  const names = chartedColumns();
  const pitch = (PARALLEL.width - 2 * PARALLEL.side) / Math.max(1, names.length - 1);
  const within = state.zoom && view.passing.length ? view.passing : front.length ? front : misses;
  parallel.axes = names.map((name, k) => {
    const values = numbersIn(within, name);
    return {
      name,
      x: PARALLEL.side + k * pitch,
      y: scaleOf(values, PARALLEL.bottom, PARALLEL.top, { log: suitsLog(values), margin: 0.03 }),
    };
  });
  const trace = (row) =>
    parallel.axes
      .map(({ name, x, y }, k, axes) =>
        y.holds(row[name])
          ? `${k && axes[k - 1].y.holds(row[axes[k - 1].name]) ? "L" : "M"}${x} ${y(row[name]).toFixed(1)}`
          : "",
      )
      .join("");
  const lines = (list, attributes) => path(list.map(trace).join(""), { fill: "none", ...attributes });
  const passed = new Set(view.passing);
  const live = [...sampled(view.passing, PARALLEL.mostLines), ...misses];
  const strong = [...new Set([...view.picks.keys(), ...state.pins])];
  parallel.lines = [...strong, ...live];
  fill(
    build(byId("parallel"), { viewBox: `0 0 ${PARALLEL.width} ${PARALLEL.height}` }, []),
    !state.zoom &&
      lines(
        sampled(
          front.filter((row) => !passed.has(row)),
          80,
        ),
        { stroke: "#e6e9ed" },
      ),
    seriesOf(live).map((list) =>
      lines(list, { class: "series", stroke: list[0].colour, "stroke-opacity": 0.45, "stroke-width": 0.7 }),
    ),
    strong.map((row) => lines([row], { stroke: row.colour ?? "#56616e", "stroke-width": 2.2 })),
    view.shown && [
      lines([view.shown], { stroke: "#fff", "stroke-width": 6 }),
      lines([view.shown], { class: "target" }),
    ],
    parallel.axes.map((axis) => drawAxis(axis, Math.min(20, Math.floor(pitch / 7)))),
  );
  const thinned =
    live.length < view.passing.length
      ? `${live.length} evenly sampled lines represent ${counted(view.passing.length, "design")}. `
      : "";
  fill(
    byId("parallel-note"),
    thinned,
    view.shown ? `Black: ${markedName(view.shown, 40)}. Bold: the short list and pinned designs.` : "",
  );
}

function drawAxis({ name, x, y }, letters) {
  const [low, high] = state.limits.get(name) ?? [null, null];
  const arrow = { min: "↓ better", max: "↑ better" }[senseOf(name)];
  return svg(
    "g",
    { "data-axis": name },
    isSet([low, high]) &&
      svg("rect", {
        class: "window",
        ...rectangle([x - 8, y.clamped(low ?? -Infinity)], [x + 8, y.clamped(high ?? Infinity)]),
      }),
    path(
      `M${x} ${y.from}V${y.to}${y
        .ticks(5)
        .map((tick) => `M${x - 3} ${y(tick)}h3`)
        .join("")}`,
      { class: "rule" },
    ),
    y
      .ticks(5)
      .map((tick, _, ticks) =>
        caption(x - 6, y(tick), tickText(tick, ticks), { class: "tick halo", "text-anchor": "end" }),
      ),
    caption(x, 14, shortened(columns.get(name).label, letters), { class: "strong" }),
    caption(x, 31, shortened([unitOf(name), arrow].filter(Boolean).join(", "), letters + 3), {
      class: "tick",
    }),
  );
}

const nearestAxis = (x) => parallel.axes[leastAt(parallel.axes.map((axis) => Math.abs(axis.x - x)))];

function nearestLine([x, y]) {
  const k = parallel.axes.findIndex((axis) => axis.x > x);
  if (k < 1 || Math.abs(nearestAxis(x).x - x) < 10) return null;
  const [a, b] = parallel.axes.slice(k - 1);
  const share = (x - a.x) / (b.x - a.x);
  const distances = parallel.lines.map((row) =>
    a.y.holds(row[a.name]) && b.y.holds(row[b.name])
      ? Math.abs((1 - share) * a.y(row[a.name]) + share * b.y(row[b.name]) - y)
      : Infinity,
  );
  return distances[leastAt(distances)] < 6 ? parallel.lines[leastAt(distances)] : null;
}

function wireParallel() {
  onGesture(byId("parallel"), {
    hover: (point) =>
      tooltipOf(
        nearestLine(point),
        parallel.axes.map((axis) => axis.name),
      ),
    click: (point) => {
      const { name, x } = nearestAxis(point[0]);
      if (Math.abs(x - point[0]) < 10 && state.limits.has(name)) state.limits.set(name, [null, null]);
      nearestLine(point) ? show(nearestLine(point)) : update();
    },
    box: (start, end) =>
      rectangle([nearestAxis(start[0]).x - 8, start[1]], [nearestAxis(start[0]).x + 8, end[1]]),
    drag: (start, end) => {
      const { name, y } = nearestAxis(start[0]);
      limitBetween(name, y, start[1], end[1]);
      update();
    },
  });
}

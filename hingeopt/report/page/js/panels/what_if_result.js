// A what-if before and after, with the study's constraints, and the ways to keep it: pin, save and export.
const MOST_OPTIONS = 10;
let trialsPinned = 0;

function beforeAndAfter(origin, trial, names) {
  const checks = new Map(trial.checks.map((check) => [check.name, check]));
  const line = (name) => {
    const [label, check] = [labelCell(columns.get(name), [origin, trial]), checks.get(name)];
    if (check) {
      const words = `${check.met ? "Met" : "Not met"}: ${check.limit}`;
      label.append(html("span", { class: `life ${check.met ? "met" : "failing"}` }, words));
    }
    const cells = [
      valueCell(origin, name, 4),
      valueCell(trial, name, 4),
      numberCell(change(trial, origin, name)),
    ];
    return html("tr", { "data-row": name }, label, cells);
  };
  const known = names.filter(
    (name) => columns.has(name) && (checks.has(name) || (origin[name] ?? trial[name]) != null),
  );
  return html("table", {}, headRow("", "Before", "After", ""), html("tbody", {}, known.map(line)));
}

function trialVerdict(trial) {
  if (isBroken(trial))
    return html("p", { id: "verdict", class: "notice failed" }, `This design ${brokenWords(trial)}.`);
  if (limitPassed(trial)) {
    const words = "This design meets the study's limits, but its fatigue safety factor is below 1.";
    return html("p", { id: "verdict", class: "notice" }, words);
  }
  return (
    trial.checks.length > 0 &&
    html("p", { id: "verdict", class: "notice passed" }, "This design meets every limit.")
  );
}

function drawWhatIfResult() {
  const [{ origin, error }, { trial }] = [whatIf, state];
  byId("reset").disabled = !trial && !error;
  byId("keep").disabled = Boolean(error);
  byId("keep-title").textContent = trial ? "Keep the changed design" : `Keep ${shortened(origin.tag, 30)}`;
  byId("pin-trial").disabled = state.pins.length === MOST_PINS || state.pins.includes(trial ?? origin);
  byId("whole-exports").hidden = !isWhole(trial ?? origin);
  byId("all-results").hidden = !trial;
  if (!trial) {
    const hint = "Change a value, or press ↑ or ↓ in its field. You may type a unit, such as 0.02 in.";
    return fill(
      byId("what-if-result"),
      error ? noticesOf([error], "failed") : html("p", { class: "small" }, hint),
    );
  }
  const changed = inputs
    .filter(({ name }) => (origin[name] ?? null) !== (trial[name] ?? null))
    .map(({ name }) => name);
  const leading = new Set([
    ...objectives.map(({ name }) => name),
    ...trial.checks.map(({ name }) => name),
    ...Object.values(FACTORS),
    ...(trial.request.round ? changed.filter((name) => unitOf(name) === "mm") : []),
  ]);
  fill(
    byId("what-if-result"),
    trialVerdict(trial),
    beforeAndAfter(origin, trial, [...leading]),
    noticesOf([...warningsOf(trial), ...trial.notes]),
  );
  const rest = [...changed, ...metrics.map(({ name }) => name)].filter((name) => !leading.has(name));
  fill(byId("other-results"), detailDrawing(trial), beforeAndAfter(origin, trial, rest));
}

// Waits for the latest change, so that what is kept is what was typed. `work` may give notices to show.
const keeping = (work) => async () => {
  await whatIf.settled;
  if (whatIf.error) return;
  fill(byId("action-result"), html("p", { class: "small" }, "Working…"));
  try {
    fill(byId("action-result"), await work(state.trial ?? whatIf.origin));
  } catch (error) {
    fill(byId("action-result"), noticesOf([error.message], "failed"));
  }
  byId("action-result").scrollIntoView({ block: "nearest" });
};

function pinTrial(row) {
  if (state.pins.length === MOST_PINS || state.pins.includes(row)) return;
  if (row.key === "what-if") {
    trialsPinned++;
    Object.assign(row, { key: `what-if-${trialsPinned}`, tag: `What-if ${trialsPinned}` });
  }
  update({ pins: [...state.pins, row] });
}

async function saveTrial(row) {
  const answer = await (
    await askServer("/save", { ...requestFor(row), name: byId("save-name").value })
  ).json();
  const { id, name } = answer.values;
  if (!rowByKey.has(String(id))) {
    const saved = looseRow(answer, { kind: "reference", key: String(id), tag: name });
    for (const list of [rows, references]) list.push(saved);
    rowByKey.set(saved.key, saved);
    numbersSeen.delete(rows);
  }
  const saved = rowByKey.get(String(id));
  byId("save-name").value = "";
  update({ shown: saved, pins: [...new Set(state.pins.map((each) => (each === row ? saved : each)))] });
  return noticesOf([`Saved in the run as the reference “${name}”, with the id ${id}.`], "passed");
}

const fileStem = (row) => (row.request ? `${row.request.id}-changed` : row.id);

async function exportTrial(row, format, whole) {
  const response = await askServer("/export", { ...requestFor(row), format, whole });
  const name = `${whole ? "part" : "hinge"}-${fileStem(row)}${format}`;
  download(name, "application/octet-stream", await response.blob());
  return noticesOf(whole ? JSON.parse(response.headers.get("X-Warnings")) : remarksOf(row));
}

async function recordDecision(row) {
  const options = [...new Set([...state.pins, ...view.picks.keys()])].slice(0, MOST_OPTIONS).map(requestFor);
  const response = await askServer("/decision", {
    ...requestFor(row),
    options,
    reason: byId("reason").value,
  });
  download(`decision-${fileStem(row)}.pdf`, "application/pdf", await response.blob());
  return noticesOf(JSON.parse(response.headers.get("X-Warnings")).map(capital));
}

function wireWhatIf() {
  if (!data.live) return;
  byId("reset").onclick = () => {
    startWhatIf(whatIf.origin);
    update({ shown: whatIf.origin });
  };
  byId("pin-trial").onclick = keeping(pinTrial);
  byId("save").onclick = keeping(saveTrial);
  byId("decide").onclick = keeping(recordDecision);
  const buttons = (formats, whole) =>
    formats.map((format) =>
      button(
        `export${whole ? "-whole" : ""}${format}`,
        {},
        keeping((row) => exportTrial(row, format, whole)),
        data.live.downloads[format],
      ),
    );
  fill(byId("exports"), buttons(Object.keys(data.live.downloads), false));
  const label = html("span", { class: "small" }, "The whole part:");
  byId("exports").after(
    html("div", { class: "bar", id: "whole-exports" }, label, buttons(data.live.wholeDownloads, true)),
  );
}

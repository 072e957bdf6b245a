"use strict";
const PAGE = 100;
const byId = (id) => document.getElementById(id);
const [columns, rows] = JSON.parse(byId("data").textContent);
const isNumeric = (column) => columns[column].decimals !== null;
// A heading goes by its words without its unit, as in `worst`.
const names = columns.map(({ name }) => name.toLowerCase().replace(/ \(.*\)$/, ""));
const STATE = names.lastIndexOf("state");
const WORDED = [...names.keys()].filter((column) => !isNumeric(column));
const ALIASES = { avg: "average", expected: "average", status: "state", bound: "optimum" };

const isWhole = (table) => table.offsetWidth <= table.parentElement.clientWidth;
const headingsOf = (table) => [...[...table.tHead.rows].at(-1).cells];

/** A copy with only these columns. */
function part(table, kept) {
  const copy = table.cloneNode(true);
  for (const row of copy.rows) {
    let column = 0;
    for (const cell of [...row.cells]) {
      if (!kept.includes(column)) cell.remove();
      column += cell.colSpan;
    }
  }
  return copy;
}

/** Copies that share out the columns, and each repeat those that say which row it is. */
function parts(table) {
  const [headings, keys] = [headingsOf(table), Number(table.dataset.keys)];
  const width = (columns) => columns.reduce((sum, column) => sum + headings[column].offsetWidth, 1);
  const all = [[...Array(keys).keys()]];
  let column = 0;
  for (const { colSpan } of table.tHead.rows[0].cells) {
    const group = Array.from({ length: colSpan }, () => column++);
    if (column <= keys) continue;
    if (all.at(-1).length > keys && width([...all.at(-1), ...group]) > table.parentElement.clientWidth) all.push(all[0].slice(0, keys));
    all.at(-1).push(...group);
  }
  return all.map((kept) => part(table, kept));
}

/** Gives a table the first layout in which it is whole: as it is, with its words wrapped, in parts, or as a list for each row. */
function fit(table) {
  while (table.nextSibling) table.nextSibling.remove();
  table.hidden = false;
  for (const layout of ["", "tight"]) {
    table.className = layout;
    if (isWhole(table)) return;
  }
  const copies = table.dataset.keys ? parts(table) : [];
  table.after(...copies);
  table.hidden = copies.length > 0 && copies.every(isWhole);
  if (table.hidden) return;
  copies.forEach((copy) => copy.remove());
  table.className = "stacked";
  const labels = headingsOf(table).map((cell) => `${cell.dataset.group ?? ""} ${cell.textContent}`);
  for (const cell of table.querySelectorAll("td")) cell.dataset.label = labels[cell.cellIndex];
}

/** An interval goes by its lower end. */
function numberOf(value) {
  return /^(∞|inf|infinity|infinite|unlimited)$/.test(value) ? Infinity : parseFloat(String(value).replace(/^[≥>]/, ""));
}

const SIGNS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
const lower = (value) => String(value ?? "").toLowerCase();

/** A test for rows. Several values with commas between mean any of them. */
function condition(column, sign, typed) {
  if (SIGNS[sign]) return (row) => SIGNS[sign](numberOf(row[column]), numberOf(typed));
  const tests = (typed.startsWith('"') || typed.includes("(") ? [typed.replaceAll('"', "")] : typed.split(/\s*,\s*/)).map((value) => {
    if (rows.some((row) => lower(row[column]) === value)) return (row) => lower(row[column]) === value;
    if (!isNumeric(column)) return (row) => lower(row[column]).includes(value);
    return (row) => numberOf(row[column]) === numberOf(value) && !lower(row[column]).includes("–");
  });
  return (row) => tests.some((test) => test(row)) !== (sign === "!=");
}

/** The tests that a filter asks for, and the names in it that are no columns. */
function parse(filter) {
  let text = filter.toLowerCase().replaceAll("≤", "<=").replaceAll("≥", ">=").replaceAll("≠", "!=").replace(/[“”']/g, '"');
  const keys = names.map((name) => name.replaceAll(" ", "_"));
  names.forEach((name, column) => (text = text.replaceAll(name, keys[column])));
  text = text.replace(/\broot known\b/g, "root_known");
  const [tests, unknown] = [[], []];
  const term = /([\p{L}\d_.]+)\s*(==?|!=|<=?|>=?|:)\s*("[^"]*"?|[^\s,;&]+(?:\s*,\s*(?![\p{L}\d_.]+\s*[=!<>:])[^\s,;&]+)*)?|"[^"]*"?|[^\s,;&]+/gu;
  for (const [whole, name, sign, typed] of text.matchAll(term)) {
    const key = name?.replace(/^(params|options)\./, "");
    const column = keys.indexOf(keys.includes(key) ? key : ALIASES[key]);
    const word = whole.replaceAll('"', "");
    if (column >= 0) {
      // A condition that is still being typed holds for all.
      if (typed) tests.push(condition(column, sign, typed));
    } else if (whole !== "and") {
      const forms = [word, word.replaceAll("_", " "), word.replaceAll(" ", "")];
      tests.push((row) => WORDED.some((at) => forms.some((form) => lower(row[at]).includes(form))));
      if (name) unknown.push(name);
    }
  }
  return [tests, unknown];
}

let view = { filter: "", state: "", order: null, page: 0 };
let shown = rows;
let problem = "";

function select() {
  const [tests, unknown] = parse(view.filter);
  shown = rows.filter((row) => (!view.state || row[STATE] === view.state) && tests.every((test) => test(row)));
  problem = unknown.length ? `; there is no column ${unknown.join(" or ")}` : "";
  if (!view.order) return;
  const { column, sign } = view.order;
  const compare = isNumeric(column) ? (a, b) => a - b || 0 : new Intl.Collator("en", { numeric: true }).compare;
  const keyed = shown.map((row) => [row[column] !== null && isNumeric(column) ? numberOf(row[column]) : row[column], row]);
  // Cells without a value stay last in both directions.
  keyed.sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : sign * compare(a, b)));
  shown = keyed.map(([, row]) => row);
}

function draw() {
  const { page, order } = view;
  const lines = shown.slice(page * PAGE, (page + 1) * PAGE).map((row) => {
    const line = document.createElement("tr");
    line.className = row[STATE].split(":")[0];
    row.forEach((value, column) => {
      const cell = line.insertCell();
      cell.textContent = typeof value === "number" ? value.toFixed(columns[column].decimals) : value;
      cell.className = isNumeric(column) ? "number" : names[column] === "message" ? "message" : "";
    });
    return line;
  });
  byId("rows").tBodies[0].replaceChildren(...lines);
  for (const cell of byId("rows").tHead.rows[0].cells) {
    cell.ariaSort = cell.cellIndex === order?.column ? (order.sign > 0 ? "ascending" : "descending") : null;
  }
  byId("count").textContent = lines.length
    ? `${page * PAGE + 1}–${page * PAGE + lines.length} of ${shown.length}`
    : `no cell matches${problem}`;
  byId("previous").disabled = page === 0;
  byId("next").disabled = (page + 1) * PAGE >= shown.length;
  fit(byId("rows"));
}

/** The controls and the rows both follow `view`, which the browser's history keeps for Back and a reload. */
function show(change) {
  view = { ...view, ...change };
  for (const id of ["filter", "state"]) if (byId(id).value !== view[id]) byId(id).value = view[id];
  select();
  draw();
  history.replaceState(view, "");
}

for (const state of [...new Set(rows.map((row) => row[STATE]))].sort()) byId("state").add(new Option(state));
columns.forEach(({ name }, column) => {
  const cell = byId("rows").tHead.rows[0].appendChild(document.createElement("th"));
  cell.classList.toggle("number", isNumeric(column));
  cell.appendChild(document.createElement("button")).textContent = name;
  cell.onclick = () => show({ page: 0, order: { column, sign: view.order?.column === column ? -view.order.sign : 1 } });
});
byId("filter").oninput = byId("state").onchange = () => show({ page: 0, filter: byId("filter").value, state: byId("state").value });
byId("previous").onclick = () => show({ page: view.page - 1 });
byId("next").onclick = () => show({ page: view.page + 1 });

const fitAll = () => document.querySelectorAll("table:first-child").forEach(fit);
// A report that was written again may have other columns.
const remembered = () => (history.state?.shape === view.shape ? history.state : {});
view.shape = `${names} ${rows.length}`;
addEventListener("pageshow", () => show(remembered()));
addEventListener("hashchange", () => show({}));
let width = innerWidth;
// A phone also reports a resize when its address bar slides away.
addEventListener("resize", () => width !== (width = innerWidth) && fitAll());
show(remembered());
fitAll();

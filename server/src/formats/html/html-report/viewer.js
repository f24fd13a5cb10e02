// The page's two views: the index, and one report's path drawn in its source. Data is only ever set as text.
const { files, reports, problems } = JSON.parse(document.getElementById("data").textContent);

const SEVERITIES = ["critical", "high", "medium", "low", "style", "unspecified"];
/** How many lines are shown on each side of a step. */
const CONTEXT = 5;

function element(spec, properties = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  made.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return made;
}

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
const where = ({ file, line }) => `${files[file].name}:${line}`;
const badge = (severity) => element(`span.badge.${severity}`, {}, severity);
const statusOf = (report) => report.status.replace("_", " ");
const linkTo = (report) => `#report-${reports.indexOf(report) + 1}`;
const key = (name) => element("kbd", {}, name);

// The index

const COLUMNS = {
  Severity: { key: (report) => SEVERITIES.indexOf(report.severity), cell: (report) => badge(report.severity) },
  Message: {
    key: (report) => report.message,
    cell: (report) => element("a", { href: linkTo(report) }, prose(report.message)),
  },
  Place: { key: where, cell: (report) => element("span.mono", {}, where(report)) },
  Checker: { key: (report) => report.checker, cell: (report) => element("span.mono", {}, report.checker) },
  Steps: { key: (report) => report.steps.length, cell: (report) => report.steps.length },
  Status: { key: statusOf, cell: statusOf },
};
const FACETS = {
  severity: (report) => report.severity,
  checker: (report) => report.checker,
  file: (report) => files[report.file].name,
  status: statusOf,
};

const query = { text: "", facets: {}, column: "Severity", direction: 1 };
const collator = new Intl.Collator("en", { numeric: true });

function listed() {
  const words = query.text.toLowerCase().split(/\s+/);
  const keyOf = COLUMNS[query.column].key;
  return reports
    .filter((report) => Object.entries(query.facets).every(([name, value]) => !value || FACETS[name](report) === value))
    .filter((report) => {
      const text = [
        report.message,
        where(report),
        report.checker,
        report.functionName,
        report.hash,
        `CWE-${report.cwe}`,
      ];
      return words.every((word) => text.join(" ").toLowerCase().includes(word));
    })
    .sort((a, b) => query.direction * collator.compare(keyOf(a), keyOf(b)));
}

function problemList() {
  if (problems.length === 0) return undefined;
  const title = problems.some((problem) => problem.isFault) ? "Some code was not analyzed" : "Warnings";
  const items = problems.map(({ where: place, message, skipped }) =>
    element(
      "li",
      {},
      element("span.mono", {}, place),
      " ",
      prose(message),
      skipped.length > 0 && ` (left out: ${skipped.join(", ")})`,
    ),
  );
  const summary = element("summary", {}, `${title} (${problems.length})`);
  return element("details.problems", { open: problems.length <= 5 }, summary, element("ul", {}, items));
}

function indexView() {
  const table = element("table.index");
  const count = element("span.count", { role: "status" });
  const change = (changes) => {
    Object.assign(query, changes);
    const shown = listed();
    const headings = Object.keys(COLUMNS).map((column) => {
      const isSorted = column === query.column;
      const onclick = () => {
        change({ column, direction: isSorted ? -query.direction : 1 });
        table.querySelector("[aria-sort] button").focus();
      };
      const ariaSort = isSorted ? (query.direction > 0 ? "ascending" : "descending") : null;
      return element("th", { ariaSort }, element("button", { onclick }, column));
    });
    const rows = shown.map((report) => {
      const cells = Object.values(COLUMNS).map(({ cell }) => element("td", {}, cell(report)));
      return element("tr", { onclick: () => (location.hash = linkTo(report)) }, cells);
    });
    table.replaceChildren(element("thead", {}, element("tr", {}, headings)), element("tbody", {}, rows));
    count.textContent = `${shown.length} of ${reports.length}`;
  };

  const search = element("input", {
    type: "search",
    placeholder: "Filter by message, file, function, CWE…",
    ariaLabel: "Filter",
    value: query.text,
    oninput: () => change({ text: search.value }),
  });
  const selects = Object.entries(FACETS).map(([name, valueOf]) => {
    const options = [...new Set(reports.map(valueOf))]
      .sort()
      .map((value) => new Option(value, value, false, value === query.facets[name]));
    const onchange = ({ target }) => change({ facets: { ...query.facets, [name]: target.value } });
    return element("select", { ariaLabel: name, onchange }, new Option(`Any ${name}`, ""), options);
  });
  const totals = SEVERITIES.map((severity) => {
    const total = reports.filter((report) => report.severity === severity).length;
    return total > 0 && element(`span.badge.${severity}`, {}, `${total} ${severity}`);
  });
  const title =
    reports.length > 0
      ? `${counted(reports.length, "report")} in ${counted(new Set(reports.map((report) => report.file)).size, "file")}`
      : "No reports";
  change({});

  const moveFocus = (by) => {
    const links = [...table.querySelectorAll("tbody a")];
    links[Math.max(links.indexOf(document.activeElement) + by, 0)]?.focus();
  };
  const header = element("header", {}, element("span.brand", {}, "bugpath"), element("h1", {}, title), totals);
  const list = reports.length > 0 && [
    element("div.filters", {}, search, selects, count),
    element("div.card", {}, table),
  ];
  return {
    node: element("main.overview", {}, header, problemList(), list),
    keys: { "/": () => search.focus(), j: () => moveFocus(1), k: () => moveFocus(-1) },
  };
}

// One report

const SYNTAX = {
  comment: /\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:\s.*|\/|$)/,
  string: /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'/,
  keyword:
    /^\s*#\s*\w+|\b(?:auto|bool|break|case|char|class|const|continue|default|delete|do|double|else|enum|extern|float|for|goto|if|inline|int|long|new|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while)\b/,
  number: /\b(?:\d[\w.]*|NULL|nullptr|true|false)\b/,
};
const TOKEN = new RegExp(
  Object.entries(SYNTAX)
    .map(([name, { source }]) => `(?<${name}>${source})`)
    .join("|"),
  "g",
);

/** A line's text, coloured, and marked from `from` to `to` if those are given. */
function coloured(text, { from = 0, to = 0 } = {}) {
  const kinds = Array(text.length).fill("plain");
  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    kinds.fill(
      Object.keys(groups).find((name) => groups[name] !== undefined),
      index,
      index + token.length,
    );
  }
  const specs = kinds.map((kind, index) => `${index >= from && index < to ? "mark" : "span"}.${kind}`);
  const starts = [...specs.keys()].filter((index) => specs[index] !== specs[index - 1]);
  return starts.map((start, index) => element(specs[start], {}, text.slice(start, starts[index + 1])));
}

/** The lines of one file around its remarks, with each remark's bubble under its line. */
function sourceCard(file, remarks) {
  const { name, lines } = files[file];
  const row = (line) => {
    const here = remarks.filter((remark) => remark.line === line);
    const code = element("code", {}, coloured(lines[line] ?? ""));
    for (const remark of here)
      remark.paint = (isCurrent) => code.replaceChildren(...coloured(lines[line] ?? "", isCurrent ? remark : {}));
    const text = element(here.length > 0 ? "div.line.on-path" : "div.line", {}, element("span.gutter", {}, line), code);
    return [text, ...here.map((remark) => remark.bubble)];
  };
  const gap = (hidden) => {
    const onclick = () => button.replaceWith(...hidden.flatMap(row));
    const button = element("button.gap", { onclick }, `Show ${counted(hidden.length, "more line")}`);
    return hidden.length > 2 ? button : hidden.map(row);
  };

  const numbers = new Set([...Object.keys(lines).map(Number), ...remarks.map((remark) => remark.line)]);
  const rows = [];
  let hidden = [];
  for (const line of [...numbers].sort((a, b) => a - b)) {
    if (remarks.some((remark) => Math.abs(remark.line - line) <= CONTEXT)) {
      rows.push(gap(hidden), row(line));
      hidden = [];
    } else hidden.push(line);
  }
  const missing = Object.keys(lines).length === 0 && " (its text could not be read)";
  return element(
    "section.card",
    {},
    element("h2.mono", {}, name, missing),
    element("div.source", {}, rows, gap(hidden)),
  );
}

function reportView(report) {
  const steps = report.steps.map((step, index) => {
    const onclick = () => select(index);
    const number = () => element("span.step-number", {}, index + 1);
    const values = (step.values ?? []).map(([name, value]) =>
      element("span.value", {}, `${name} ${/^[a-z]/.test(value) ? "is" : "="} ${value}`),
    );
    const bubble = element(
      `div.bubble.${step.kind}`,
      { onclick },
      number(),
      element("span", {}, prose(step.message), values),
    );
    const label = element(
      "span",
      {},
      prose(step.message),
      element("small", {}, where(step), step.functionName && ` · ${step.functionName}`),
    );
    const item = element(`li.${step.kind}`, {}, element("button", { onclick }, number(), label));
    item.style.setProperty("--depth", Math.min(step.depth, 6));
    return { ...step, bubble, item };
  });
  const notes = report.notes.map((note) => ({
    ...note,
    bubble: element("div.bubble.note", {}, element("span", {}, prose(note.message))),
  }));
  const remarks = [...steps, ...notes];
  const cards = [...new Set(remarks.map((remark) => remark.file))].map((file) =>
    sourceCard(
      file,
      remarks.filter((remark) => remark.file === file),
    ),
  );

  const position = element("span.count", { role: "status" });
  let current = 0;
  function select(index) {
    if (!steps[index]) return;
    for (const [step, isCurrent] of [
      [steps[current], false],
      [steps[index], true],
    ]) {
      step.bubble.classList.toggle("current", isCurrent);
      step.item.ariaCurrent = isCurrent ? "step" : null;
      step.paint(isCurrent);
    }
    current = index;
    position.textContent = `Step ${index + 1} of ${steps.length}`;
    steps[index].item.scrollIntoView({ block: "nearest" });
    steps[index].bubble.scrollIntoView({ block: "center" });
  }

  const order = listed();
  const openNeighbour = (by) => {
    const neighbour = order[order.indexOf(report) + by];
    if (neighbour) location.hash = linkTo(neighbour);
  };
  const [back, forward] = [() => select(current - 1), () => select(current + 1)];
  const facts = [
    where(report),
    report.checker,
    report.cwe > 0 && `CWE-${report.cwe}`,
    report.analyzer !== "bugpath" && `found by ${report.analyzer}`,
    report.status !== "unreviewed" && statusOf(report) + (report.reason ? `: ${report.reason}` : ""),
  ];
  const header = element(
    "header",
    {},
    element("a", { href: "#" }, "← All reports"),
    element("h1", {}, prose(report.message)),
    element(
      "p.facts",
      {},
      badge(report.severity),
      facts.map((fact) => fact && element("span", {}, fact)),
    ),
  );
  const controls = element(
    "div.controls",
    {},
    position,
    element("button", { onclick: back, ariaLabel: "Previous step" }, "←"),
    element("button", { onclick: forward, ariaLabel: "Next step" }, "→"),
  );
  const help = element(
    "p.help",
    {},
    key("←"),
    key("→"),
    " step ",
    key("p"),
    key("n"),
    " report ",
    key("Esc"),
    " index",
  );
  const fix = report.fix && element("p.fix", {}, "Fix available: ", prose(report.fix));
  const path = element(
    "nav",
    { ariaLabel: "Path" },
    controls,
    element(
      "ol",
      {},
      steps.map((step) => step.item),
    ),
    fix,
    help,
  );
  return {
    node: element("main.detail", {}, header, path, element("div.sources", {}, cards)),
    shown: () => select(0),
    keys: {
      ...{ ArrowRight: forward, ArrowDown: forward, j: forward, ArrowLeft: back, ArrowUp: back, k: back },
      Home: () => select(0),
      End: () => select(steps.length - 1),
      n: () => openNeighbour(1),
      p: () => openNeighbour(-1),
      Escape: () => (location.hash = ""),
    },
  };
}

// Routing

let view;

function route() {
  const report = reports[Number(/^#report-(\d+)$/.exec(location.hash)?.[1]) - 1];
  view?.node.remove();
  view = report ? reportView(report) : indexView();
  document.body.append(view.node);
  view.shown?.();
}

addEventListener("hashchange", route);
addEventListener("keydown", (event) => {
  const action = view.keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  event.preventDefault();
  action();
});
route();

/** The table of all reports, with its filters, and what was not analyzed. */
import type { PageReport } from "../page-data";
import { problems, reports } from "./data";
import { type Child, element, type View } from "./dom";
import { badge, counted, linkTo, prose, statusOf, where } from "./labels";
import { type Column, COLUMNS, FACETS, listed, type Query, query, SEVERITIES } from "./query";

const CELLS: Record<Column, (report: PageReport) => Child> = {
  Severity: (report) => badge(report.severity),
  Message: (report) => element("a", { href: linkTo(report) }, prose(report.message)),
  Place: (report) => element("span.mono", {}, where(report)),
  Checker: (report) => element("span.mono", {}, report.checker),
  Steps: (report) => report.steps.length,
  Status: statusOf,
};

export function indexView(): View {
  const table = element("table.index");
  const count = element("span.count", { role: "status" });
  const sortBy = (column: Column) => {
    change({ column, isDescending: column === query.column && !query.isDescending });
    table.querySelector<HTMLElement>("[aria-sort] button")?.focus();
  };
  const change = (changes: Partial<Query>) => {
    Object.assign(query, changes);
    const shown = listed();
    const headings = COLUMNS.map((column) => heading(column, () => sortBy(column)));
    table.replaceChildren(element("thead", {}, element("tr", {}, headings)), element("tbody", {}, shown.map(row)));
    count.textContent = `${shown.length} of ${reports.length}`;
  };
  change({});

  const search = element("input", {
    type: "search",
    placeholder: "Filter by message, file, function, CWE…",
    ariaLabel: "Filter",
    value: query.text,
  });
  search.oninput = () => change({ text: search.value });
  const selects = Object.entries(FACETS).map(([name, valueOf]) => {
    const options = [...new Set(reports.map(valueOf))]
      .sort()
      .map((value) => new Option(value, value, false, value === query.facets[name]));
    const select = element("select", { ariaLabel: name }, new Option(`Any ${name}`, ""), options);
    select.onchange = () => change({ facets: { ...query.facets, [name]: select.value } });
    return select;
  });

  const moveFocus = (by: number) => {
    const links = [...table.querySelectorAll<HTMLElement>("tbody a")];
    links[Math.max(links.findIndex((link) => link === document.activeElement) + by, 0)]?.focus();
  };
  const list = reports.length > 0 && [
    element("div.filters", {}, search, selects, count),
    element("div.card", {}, table),
  ];
  return {
    node: element("main.overview", {}, header(), problemList(), list),
    keys: { "/": () => search.focus(), j: () => moveFocus(1), k: () => moveFocus(-1) },
  };
}

function header(): HTMLElement {
  const totals = SEVERITIES.map((severity) => {
    const total = reports.filter((report) => report.severity === severity).length;
    return total > 0 && badge(severity, `${total} ${severity}`);
  });
  const fileCount = new Set(reports.map((report) => report.file)).size;
  const title =
    reports.length > 0 ? `${counted(reports.length, "report")} in ${counted(fileCount, "file")}` : "No reports";
  return element("header", {}, element("span.brand", {}, "bugpath"), element("h1", {}, title), totals);
}

function heading(column: Column, onclick: () => void): HTMLElement {
  const order = query.isDescending ? "descending" : "ascending";
  return element("th", { ariaSort: column === query.column ? order : null }, element("button", { onclick }, column));
}

function row(report: PageReport): HTMLElement {
  const cells = COLUMNS.map((column) => element("td", {}, CELLS[column](report)));
  return element("tr", { onclick: () => (location.hash = linkTo(report)) }, cells);
}

function problemList(): HTMLElement | undefined {
  if (problems.length === 0) return undefined;
  const title = problems.some((problem) => problem.isFault) ? "Some code was not analyzed" : "Warnings";
  const items = problems.map(({ where: place, message, skipped }) => {
    const leftOut = skipped.length > 0 && ` (left out: ${skipped.join(", ")})`;
    return element("li", {}, element("span.mono", {}, place), " ", prose(message), leftOut);
  });
  const summary = element("summary", {}, `${title} (${problems.length})`);
  return element("details.problems", { open: problems.length <= 5 }, summary, element("ul", {}, items));
}

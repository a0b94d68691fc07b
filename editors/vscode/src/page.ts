// The HTML of the preview. Every text of the user's is escaped here, and `gcad` escapes those inside an SVG.

export type View = "plan" | "graph";

/** One option of a choice, or one candidate of a placement. */
export interface Option {
  number: number;
  label: string;
  isTaken: boolean;
  /** Why it does not fit. */
  refusal: string | null;
}

/** The debug adapter's answer to `gcad/map`. */
export interface StepMap {
  svg: string | null;
  title: string;
  step: number;
  lastStep: number;
  hasFailed: boolean;
  facts: { label: string; text: string }[];
  options: Option[];
  selected: number | null;
}

export interface Content {
  view?: View;
  /** The best plan, as SVG. */
  plan?: string;
  map?: StepMap;
  graph?: { title: string; svg: string };
  isSearching?: boolean;
  error?: string;
  /** Why there is nothing to show. */
  notice?: string;
}

/** What the page tells the extension. */
export type Message =
  | { kind: "ready" }
  | { kind: "view"; view: View }
  | { kind: "select" | "take"; option: number }
  | { kind: "source"; file: number; line: number; column: number };

const STYLE = `
  body { margin: 0; padding: 0 12px 12px; }
  header { position: sticky; top: 0; left: 12px; z-index: 1; display: flex; gap: 12px; align-items: center;
           padding: 8px 0; background: var(--vscode-editor-background); }
  header nav { white-space: nowrap; }
  h1 { flex: 1; margin: 0; font-size: 1em; }
  h1.failed { color: var(--vscode-errorForeground); }
  small { color: var(--vscode-descriptionForeground); font-size: 1em; }
  button { padding: 2px 10px; border: 0; font: inherit; cursor: pointer;
           color: var(--vscode-button-secondaryForeground); background: var(--vscode-button-secondaryBackground); }
  nav button[aria-pressed=true], button[data-take] {
           color: var(--vscode-button-foreground); background: var(--vscode-button-background); }
  pre { margin: 0 0 12px; padding: 8px 12px; overflow-x: auto;
        font-family: var(--vscode-editor-font-family);
        background: var(--vscode-textCodeBlock-background);
        border-left: 3px solid var(--vscode-errorForeground); }
  img { display: block; margin: auto; width: 100%; max-height: calc(100vh - 52px);
        object-fit: contain; cursor: zoom-in; }
  pre ~ label img { opacity: 0.4; }
  input { position: fixed; opacity: 0; }
  input:checked + img { width: 250%; max-width: none; max-height: none; cursor: zoom-out; }
  figure { margin: 0; overflow: auto; }
  .map svg { display: block; width: 100%; height: auto; max-height: 62vh; background: white; }
  .graph { max-height: calc(100vh - 52px); }
  .graph svg { max-width: max(100%, 640px); height: auto; }
  [data-line], [data-option] { cursor: pointer; }
  .graph [data-line]:hover { opacity: 0.75; }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 12px; }
  dt { font-weight: bold; }
  dd { margin: 0; }
  ul { margin: 8px 0; padding: 0; list-style: none; }
  li { display: flex; }
  li button[data-option] { flex: 1; text-align: left; color: inherit; background: none; }
  li button[aria-pressed=true] { background: var(--vscode-list-inactiveSelectionBackground); }`;

/** Replaces the content when told to, which keeps the page from flickering at each step, and reports clicks. */
const SCRIPT = `
  const editor = acquireVsCodeApi();
  const main = document.querySelector("main");
  addEventListener("message", ({ data }) => {
    const { scrollLeft = 0, scrollTop = 0 } = main.querySelector(".graph") ?? {};
    main.innerHTML = data;
    main.querySelector(".graph")?.scrollTo(scrollLeft, scrollTop);
    main.querySelector(".current")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  main.addEventListener("click", ({ target }) => {
    const clicked = target.closest("[data-view], [data-take], [data-option], [data-line]");
    const { view, take, option, file, line, column } = clicked?.dataset ?? {};
    if (view) editor.postMessage({ kind: "view", view });
    if (take) editor.postMessage({ kind: "take", option: +take });
    if (option) editor.postMessage({ kind: "select", option: +option });
    if (line) editor.postMessage({ kind: "source", file: +file, line: +line, column: +column });
  });
  editor.postMessage({ kind: "ready" });`;

/** The empty page. Only the script that has the nonce can run, and nothing can be fetched. */
export function shell(nonce: string): string {
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <style>${STYLE}</style>
</head>
<body><main></main><script nonce="${nonce}">${SCRIPT}</script></body>
</html>`;
}

/** What goes into the page. */
export function page(content: Content): string {
  const { plan, map, graph, error, notice } = content;
  return [
    header(content),
    error && `<pre role="alert">${escaped(error)}</pre>`,
    notice && `<p>${escaped(notice)}</p>`,
    plan && planImage(plan),
    map && stepMap(map),
    graph && `<figure class="graph">${graph.svg}</figure>`,
  ].join("");
}

function header({ view = "plan", map, graph, isSearching }: Content): string {
  const tab = (name: View, label: string) =>
    `<button data-view="${name}" aria-pressed="${name === view}">${label}</button>`;
  const title = escaped(map?.title ?? graph?.title ?? "");
  const count = (steps: number) => steps.toLocaleString("en");
  const step = map && `step ${count(map.step)} of ${count(map.lastStep)}`;
  return `<header>
    <nav>${tab("plan", "Plan")}${tab("graph", "Graph")}</nav>
    <h1 class="${map?.hasFailed ? "failed" : ""}">${title}</h1>
    <small role="status">${isSearching ? "Searching…" : (step ?? "")}</small>
  </header>`;
}

function planImage(svg: string): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  return `<label><input type="checkbox" aria-label="Enlarge"><img alt="The best plan" src="${source}"></label>`;
}

function stepMap({ svg, facts, options, selected }: StepMap): string {
  const picture = svg
    ? `<figure class="map">${svg}</figure>`
    : "<p>There is no map to draw here.</p>";
  const rows = facts.map(
    ({ label, text }) => `<dt>${escaped(label)}</dt><dd>${escaped(text)}</dd>`,
  );
  const items = options.map((option) => optionItem(option, option.number === selected));
  return `${picture}<dl>${rows.join("")}</dl><ul>${items.join("")}</ul>`;
}

function optionItem({ number, label, isTaken, refusal }: Option, isSelected: boolean): string {
  const remark = refusal ?? (isTaken ? "taken" : "");
  const text = `${number} ${refusal ? "✗" : "✓"} ${escaped(label)} <small>${escaped(remark)}</small>`;
  const take = isSelected && !remark ? `<button data-take="${number}">Take</button>` : "";
  return `<li><button data-option="${number}" aria-pressed="${isSelected}">${text}</button>${take}</li>`;
}

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

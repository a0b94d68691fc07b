const STYLE = `
  body { margin: 0; padding: 12px; }
  p { position: fixed; top: 0; right: 0; margin: 0; padding: 4px 12px;
      color: var(--vscode-badge-foreground); background: var(--vscode-badge-background); }
  pre { margin: 0 0 12px; padding: 8px 12px; overflow-x: auto;
        font-family: var(--vscode-editor-font-family);
        background: var(--vscode-textCodeBlock-background);
        border-left: 3px solid var(--vscode-errorForeground); }
  img { display: block; margin: auto; width: 100%; max-height: calc(100vh - 24px);
        object-fit: contain; cursor: zoom-in; }
  pre ~ label img { opacity: 0.4; }
  input { position: fixed; opacity: 0; }
  input:checked + img { width: 250%; max-width: none; max-height: none; cursor: zoom-out; }`;

/** The preview's HTML. It has no scripts, and the plan is an image, so a program's text cannot act. */
export function page(state: { svg?: string; isSearching?: boolean; error?: string }): string {
  const source =
    state.svg && `data:image/svg+xml;base64,${Buffer.from(state.svg).toString("base64")}`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
  <style>${STYLE}</style>
</head>
<body>
  ${state.isSearching ? `<p role="status">Searching…</p>` : ""}
  ${state.error ? `<pre role="alert">${escaped(state.error)}</pre>` : ""}
  ${source ? `<label><input type="checkbox" aria-label="Enlarge"><img alt="The best plan" src="${source}"></label>` : ""}
</body>
</html>`;
}

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

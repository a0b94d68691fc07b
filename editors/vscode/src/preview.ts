import { execFile } from "node:child_process";
import * as path from "node:path";
import * as vscode from "vscode";
import { findBinary, missingMessage } from "./binary";
import { page } from "./page";

const LARGEST_SVG = 64 * 1024 * 1024;

/** The preview panels: one for each program. */
export class Previews implements vscode.Disposable {
  private readonly open = new Map<string, Preview>();
  private readonly saving = vscode.workspace.onDidSaveTextDocument((document) => {
    // Any G-CAD file may be included by the one that is shown.
    if (document.languageId !== "gcad") return;
    for (const preview of this.open.values()) preview.refresh();
  });

  show(file: vscode.Uri): void {
    const known = this.open.get(file.fsPath);
    const preview = known ?? new Preview(file.fsPath);
    if (known) {
      known.panel.reveal(undefined, true);
    } else {
      this.open.set(file.fsPath, preview);
      preview.panel.onDidDispose(() => this.open.delete(file.fsPath));
    }
    preview.refresh();
  }

  dispose(): void {
    this.saving.dispose();
    for (const preview of this.open.values()) preview.panel.dispose();
  }
}

class Preview {
  readonly panel: vscode.WebviewPanel;
  private search = new AbortController();
  /** The last good plan, which stays in view through a search or an error. */
  private svg: string | undefined;
  private isStale = false;

  constructor(private readonly file: string) {
    this.panel = vscode.window.createWebviewPanel(
      "gcad.preview",
      `Plan of ${path.basename(file)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, localResourceRoots: [] },
    );
    this.panel.onDidDispose(() => this.search.abort());
    this.panel.onDidChangeViewState(() => this.isStale && this.refresh());
  }

  /** Searches again, in place of a search that is under way. A hidden panel waits until it shows. */
  refresh(): void {
    this.search.abort();
    this.isStale = !this.panel.visible;
    if (this.isStale) return;
    const binary = findBinary();
    if (!binary) {
      this.draw({ error: missingMessage() });
      return;
    }
    this.search = new AbortController();
    const { signal } = this.search;
    this.draw({ isSearching: true });
    // A short name keeps the messages short, and "./" keeps it from reading as an option.
    const name = path.basename(this.file).replace(/^-/, "./-");
    execFile(
      binary,
      ["export", name, "--format", "svg", "--out", "-"],
      { cwd: path.dirname(this.file), signal, killSignal: "SIGKILL", maxBuffer: LARGEST_SVG },
      (error, svg, messages) => {
        if (signal.aborted) return;
        if (!error) this.svg = svg;
        this.draw(error ? { error: messages.trim() || error.message } : {});
      },
    );
  }

  private draw(state: { isSearching?: boolean; error?: string }): void {
    this.panel.webview.html = page({ svg: this.svg, ...state });
  }
}

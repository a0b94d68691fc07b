import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import { type Content, type Message, page, shell, type View } from "./page";
import { bestPlan, type Graph, graphAt, stepGraph, stepMap } from "./pictures";
import type { Server } from "./server";

/** Where a debug session has stopped, and what the user has picked there. */
interface Stop {
  session: vscode.DebugSession;
  frameId?: number;
  option?: number;
}

/** The panel beside one program: its best plan or its graph, and in a debug session those of the current step. */
export class Preview {
  readonly panel: vscode.WebviewPanel;
  view: View = "plan";
  private stop: Stop | undefined;
  private cursor: vscode.Location;
  /** The last good plan, which stays in view through a search or an error. */
  private plan: string | undefined;
  private graph: Graph | undefined;
  private html = "";
  private loading: AbortController | undefined;
  /** Whether something has changed since the latest picture was asked for. */
  private isStale = false;
  private isDisposed = false;

  constructor(
    private readonly file: string,
    private readonly server: Server,
  ) {
    const editor = vscode.window.visibleTextEditors.find((it) => it.document.uri.fsPath === file);
    const position = editor?.selection.active ?? new vscode.Position(0, 0);
    this.cursor = new vscode.Location(vscode.Uri.file(file), position);
    this.panel = vscode.window.createWebviewPanel(
      "gcad.preview",
      `Plan of ${path.basename(file)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [] },
    );
    this.panel.webview.html = shell(randomUUID());
    this.panel.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    this.panel.onDidChangeViewState(() => this.isStale && this.refresh());
    this.panel.onDidDispose(() => {
      this.isDisposed = true;
      this.loading?.abort();
    });
  }

  show(view: View): void {
    this.view = view;
    this.panel.title = `${view === "plan" ? "Plan" : "Graph"} of ${path.basename(this.file)}`;
    this.refresh();
  }

  /** Shows the step that a session has stopped at, or with no session the program again. */
  follow(session: vscode.DebugSession | undefined, frameId?: number): void {
    this.stop = session && { session, frameId };
    this.refresh();
  }

  sourceSaved(): void {
    if (!this.stop) this.refresh();
  }

  /** The graph follows the cursor through the program's files. */
  cursorMoved(cursor: vscode.Location): void {
    const files = [this.file, ...(this.graph?.files ?? []).map((uri) => uri?.fsPath)];
    if (!files.includes(cursor.uri.fsPath)) return;
    this.cursor = cursor;
    if (this.view === "graph" && !this.stop) this.refresh();
  }

  /** One picture is asked for at a time, so quick steps skip those between. A hidden panel waits until it shows. */
  private refresh(): void {
    this.isStale = true;
    if (this.loading) {
      this.loading.abort();
    } else if (!this.isDisposed && this.panel.visible) {
      void this.load();
    }
  }

  private async load(): Promise<void> {
    this.isStale = false;
    this.loading = new AbortController();
    const { signal } = this.loading;
    const content = await this.content(signal).catch((error: Error) => this.failure(error));
    this.loading = undefined;
    if (this.isStale) {
      this.refresh();
    } else if (content) {
      this.draw(content);
    }
  }

  private async content(signal: AbortSignal): Promise<Content> {
    const { stop } = this;
    if (this.view === "graph") {
      this.graph = await (stop
        ? stepGraph(stop.session, stop.frameId)
        : graphAt(this.server, this.cursor));
      return this.graph ? { graph: this.graph } : { notice: "There is no Unit to draw here." };
    }
    if (stop) return { map: await stepMap(stop.session, stop.option) };
    this.draw({ plan: this.plan, isSearching: true });
    this.plan = await bestPlan(this.file, signal);
    return { plan: this.plan };
  }

  /** A session refuses while it runs. The last picture then stays until its next stop. */
  private failure(error: Error): Content | undefined {
    if (this.stop) return undefined;
    return { plan: this.view === "plan" ? this.plan : undefined, error: error.message };
  }

  private draw(content: Content): void {
    const html = page({ view: this.view, ...content });
    if (this.isDisposed || html === this.html) return;
    this.html = html;
    void this.panel.webview.postMessage(html);
  }

  private async receive(message: Message): Promise<void> {
    switch (message.kind) {
      case "ready":
        // A panel that was hidden loads its page again.
        await this.panel.webview.postMessage(this.html);
        break;
      case "view":
        this.show(message.view);
        break;
      case "select":
        if (this.stop) this.stop.option = message.option;
        this.refresh();
        break;
      case "take":
        await this.stop?.session.customRequest("gcad/take", { option: message.option });
        break;
      case "source": {
        const uri = this.graph?.files[message.file];
        if (uri) await reveal(uri, message.line, message.column);
        break;
      }
    }
  }
}

/** Puts the cursor at a place whose line and column count from 1, the column in characters. */
async function reveal(uri: vscode.Uri, line: number, column: number): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { lineNumber, text } = document.lineAt(Math.min(line, document.lineCount) - 1);
  const before = [...text].slice(0, column - 1).join("");
  const position = new vscode.Position(lineNumber, before.length);
  // The active group is the preview's own, where the source would hide the graph.
  const editors = vscode.window.visibleTextEditors;
  const editor =
    editors.find((it) => it.document === document) ??
    editors.find((it) => it.document.languageId === "gcad");
  await vscode.window.showTextDocument(document, {
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(position, position),
  });
}

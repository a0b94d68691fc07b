import * as vscode from "vscode";
import type { View } from "./page";
import { Preview } from "./preview";
import type { Server } from "./server";

/** The graph is drawn again once the cursor has rested for this long. */
const CURSOR_REST_MS = 150;

/** The preview panels, one for each program, and what keeps them up to date. */
export class Previews implements vscode.Disposable {
  private readonly open = new Map<string, Preview>();
  /** The sessions that have stopped at least once, each with the panel that was opened for it, if one was. */
  private readonly sessions = new Map<vscode.DebugSession, Preview | undefined>();
  private cursorTimer: NodeJS.Timeout | undefined;
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidSaveTextDocument((document) => {
      // Any G-CAD file may be included by the one that is shown.
      if (document.languageId !== "gcad") return;
      for (const preview of this.open.values()) preview.sourceSaved();
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.cursorMoved(textEditor)),
    vscode.debug.registerDebugAdapterTrackerFactory("gcad", {
      createDebugAdapterTracker: (session) => ({
        onDidSendMessage: (message) => message.event === "stopped" && this.stopped(session),
      }),
    }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (item && "frameId" in item) this.of(item.session)?.follow(item.session, item.frameId);
    }),
    vscode.debug.onDidTerminateDebugSession((session) => this.ended(session)),
  );

  constructor(private readonly server: Server) {}

  /** Opens the panel of a file, or in a debug session that of the program which is debugged. */
  show(file: vscode.Uri, view: View): void {
    const active = vscode.debug.activeDebugSession;
    const session = active && this.sessions.has(active) ? active : undefined;
    const preview = this.panelOf(session?.configuration.program ?? file.fsPath);
    preview.panel.reveal(undefined, true);
    preview.show(view);
    if (session) preview.follow(session);
  }

  /** Switches the panel that has the focus between the plan and the graph. */
  toggle(): void {
    const preview = [...this.open.values()].find((it) => it.panel.active);
    preview?.show(preview.view === "plan" ? "graph" : "plan");
  }

  dispose(): void {
    clearTimeout(this.cursorTimer);
    this.listeners.dispose();
    for (const preview of this.open.values()) preview.panel.dispose();
  }

  private panelOf(file: string): Preview {
    const known = this.open.get(file);
    if (known) return known;
    const preview = new Preview(file, this.server);
    this.open.set(file, preview);
    preview.panel.onDidDispose(() => this.open.delete(file));
    return preview;
  }

  private of(session: vscode.DebugSession): Preview | undefined {
    return this.sessions.has(session) ? this.open.get(session.configuration.program) : undefined;
  }

  /** The first stop opens the panel. If the user closes it, later stops leave it closed. */
  private stopped(session: vscode.DebugSession): void {
    if (!this.sessions.has(session)) {
      const { program, preview = true } = session.configuration;
      const opens = preview && !this.open.has(program);
      this.sessions.set(session, opens ? this.panelOf(program) : undefined);
    }
    this.of(session)?.follow(session);
  }

  private ended(session: vscode.DebugSession): void {
    const preview = this.of(session);
    if (preview === this.sessions.get(session)) {
      preview?.panel.dispose();
    } else {
      preview?.follow(undefined);
    }
    this.sessions.delete(session);
  }

  private cursorMoved({ document, selection }: vscode.TextEditor): void {
    if (document.languageId !== "gcad") return;
    clearTimeout(this.cursorTimer);
    this.cursorTimer = setTimeout(() => {
      const cursor = new vscode.Location(document.uri, selection.active);
      for (const preview of this.open.values()) preview.cursorMoved(cursor);
    }, CURSOR_REST_MS);
  }
}

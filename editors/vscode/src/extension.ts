import * as vscode from "vscode";
import { findBinary, reportMissing } from "./binary";
import {
  debugFailure,
  debugSolution,
  registerDebugger,
  startDebugging,
  takeOption,
} from "./debugging";
import { indentOf } from "./indent";
import { Previews } from "./previews";
import { Server } from "./server";
import { currentFile, isOnDisk, saveSources } from "./sources";
import { launch } from "./terminal";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server();
  const previews = new Previews(server);
  const restart = () => server?.restart();
  context.subscriptions.push(
    previews,
    registerDebugger(),
    vscode.languages.registerOnTypeFormattingEditProvider(
      "gcad",
      { provideOnTypeFormattingEdits: indentLine },
      "\n",
    ),
    ...(["run", "explore", "debug"] as const).map((verb) =>
      fileCommand(`gcad.${verb}`, (binary, file) => launch(binary, verb, file)),
    ),
    fileCommand("gcad.preview", (_, file) => previews.show(file, "plan")),
    fileCommand("gcad.previewGraph", (_, file) => previews.show(file, "graph")),
    vscode.commands.registerCommand("gcad.togglePreview", () => previews.toggle()),
    fileCommand("gcad.debugProgram", (_, file) => startDebugging(file, { stopOnEntry: true })),
    fileCommand("gcad.debugSolution", (_, file) => debugSolution(file)),
    fileCommand("gcad.debugFailure", (_, file) => debugFailure(file)),
    vscode.commands.registerCommand("gcad.takeOption", takeOption),
    vscode.commands.registerCommand("gcad.restartServer", () =>
      vscode.workspace.isTrusted ? restart() : reportUntrusted(),
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("gcad.path")) void restart();
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

function indentLine(document: vscode.TextDocument, position: vscode.Position): vscode.TextEdit[] {
  const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt(position);
  const blanks = new vscode.Range(lineNumber, 0, lineNumber, firstNonWhitespaceCharacterIndex);
  const indent = indentOf(document.getText().split(/\r?\n/), lineNumber);
  return [vscode.TextEdit.replace(blanks, " ".repeat(indent))];
}

/** A command that starts `gcad` on a file. Lenses name the file by a string, and menus by a Uri. */
function fileCommand(
  name: string,
  action: (binary: string, file: vscode.Uri) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (target?: unknown) => {
    if (!vscode.workspace.isTrusted) return reportUntrusted();
    const file = chosenFile(target);
    if (!isOnDisk(file)) return;
    const binary = findBinary();
    if (!binary) return void reportMissing();
    if (await saveSources()) await action(binary, file);
  });
}

function chosenFile(target: unknown): vscode.Uri | undefined {
  if (target instanceof vscode.Uri) return target;
  if (typeof target === "string") return vscode.Uri.parse(target);
  return currentFile();
}

function reportUntrusted(): void {
  void vscode.window
    .showWarningMessage("G-CAD runs nothing in an untrusted workspace.", "Manage Trust")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.trust.manage"));
}

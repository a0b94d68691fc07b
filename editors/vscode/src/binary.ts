import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

/** The absolute path of `gcad`. There is none in an untrusted workspace, so nothing can start it. */
export function findBinary(): string | undefined {
  if (!vscode.workspace.isTrusted) return undefined;
  const suffixes = process.platform === "win32" ? [".exe", ""] : [""];
  return candidates(setting())
    .flatMap((candidate) => suffixes.map((suffix) => candidate + suffix))
    .find(isProgram);
}

export function missingMessage(): string {
  const place = vscode.env.remoteName ? " on the remote machine" : "";
  return (
    `Cannot find the program "${setting()}"${place}. Install it with ` +
    `"cargo install --locked --path gcad-tui" in the G-CAD sources, or set gcad.path.`
  );
}

export async function reportMissing(): Promise<void> {
  const choice = await vscode.window.showErrorMessage(missingMessage(), "Open Settings", "Retry");
  if (choice === "Open Settings") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "gcad.path");
  } else if (choice === "Retry") {
    await vscode.commands.executeCommand("gcad.restartServer");
  }
}

function setting(): string {
  const value = vscode.workspace.getConfiguration("gcad").get("path");
  return (typeof value === "string" && value.trim()) || "gcad";
}

function candidates(wanted: string): string[] {
  if (path.basename(wanted) === wanted) {
    // An editor started from a desktop or over SSH often lacks Cargo's folder on its PATH.
    const cargo = path.join(process.env.CARGO_HOME ?? path.join(homedir(), ".cargo"), "bin");
    const folders = [...(process.env.PATH ?? "").split(path.delimiter), cargo];
    return folders.filter(path.isAbsolute).map((folder) => path.join(folder, wanted));
  }
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const expanded = wanted
    .replace(/^~(?=[/\\])/, homedir)
    .replace(/^\$\{workspaceFolder\}/, () => root);
  return [path.resolve(root, expanded)];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

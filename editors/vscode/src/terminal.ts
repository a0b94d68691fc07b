import * as path from "node:path";
import * as vscode from "vscode";

/** Runs its arguments, and keeps the terminal open after a failure so that the reason can be read. */
const HOLD_ON_FAILURE = `"$@" || { printf '\\nPress Enter to close.'; read -r line; }`;

/** Starts `gcad` in a terminal. No shell parses the file's name, so any name is safe. */
export async function launch(
  binary: string,
  verb: "run" | "explore" | "debug",
  file: vscode.Uri,
): Promise<void> {
  const cwd = path.dirname(file.fsPath);
  const name = `${verb} ${path.basename(file.fsPath)}`;
  if (verb === "run") {
    const scope = vscode.workspace.getWorkspaceFolder(file) ?? vscode.TaskScope.Workspace;
    const execution = new vscode.ProcessExecution(binary, [verb, file.fsPath], { cwd });
    const task = new vscode.Task(
      { type: "gcad", file: file.fsPath },
      scope,
      name,
      "gcad",
      execution,
    );
    task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
    await vscode.tasks.executeTask(task);
    return;
  }
  // The explorer needs more room than the panel has.
  const shell =
    process.platform === "win32"
      ? { shellPath: binary, shellArgs: [verb, file.fsPath] }
      : {
          shellPath: "/bin/sh",
          shellArgs: ["-c", HOLD_ON_FAILURE, "sh", binary, verb, file.fsPath],
        };
  const location = vscode.TerminalLocation.Editor;
  vscode.window.createTerminal({ name, cwd, location, isTransient: true, ...shell }).show();
}

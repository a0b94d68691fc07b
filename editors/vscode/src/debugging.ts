// Starting `gcad dap`, and what the Debug Adapter Protocol has no button for.

import { readdir } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { findBinary, missingMessage } from "./binary";
import type { Option } from "./page";
import { currentFile, isOnDisk, saveSources } from "./sources";

const TYPE = "gcad";

/** The adapter's answer to `gcad/options`. */
interface Choice {
  title: string;
  isNumeric: boolean;
  options: Option[];
}

export function registerDebugger(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor() {
        const binary = findBinary();
        if (!binary) throw new Error(missingMessage());
        return new vscode.DebugAdapterExecutable(binary, ["dap"]);
      },
    }),
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfigurationWithSubstitutedVariables: completed,
      // F5 without a launch.json gives an empty configuration.
      resolveDebugConfiguration: (_, given) => ({ ...given, type: TYPE, request: "launch" }),
    }),
    vscode.workspace.onDidSaveTextDocument(resumeAfterEdit),
  );
}

/** Fills in the program, as an absolute path. Without one, the session is called off. */
async function completed(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  let named: string | undefined = given.program;
  if (!named) {
    const file = currentFile();
    if (!isOnDisk(file)) return undefined;
    named = file.fsPath;
  }
  const cwd = path.resolve(folder?.uri.fsPath ?? path.dirname(named), given.cwd ?? "");
  const program = path.resolve(cwd, named);
  const name = given.name || path.basename(program);
  return (await saveSources()) ? { ...given, name, program, cwd } : undefined;
}

export async function startDebugging(file: vscode.Uri, options: object = {}): Promise<void> {
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), {
    type: TYPE,
    request: "launch",
    name: path.basename(file.fsPath),
    program: file.fsPath,
    ...options,
  });
}

export async function debugSolution(file: vscode.Uri): Promise<void> {
  const run = await chooseRun(file);
  const rank =
    run &&
    (await vscode.window.showInputBox({
      prompt: "The rank of the solution, where 1 is the best",
      value: "1",
      validateInput: (text) => (/^[1-9]\d*$/.test(text) ? undefined : "A whole number from 1"),
    }));
  if (run && rank) await startDebugging(run, { solution: Number(rank) });
}

export async function debugFailure(file: vscode.Uri): Promise<void> {
  const run = await chooseRun(file);
  if (run) await startDebugging(run, { failure: 1 });
}

/** One of the runs that were saved beside a program, or the program itself, which is then searched. */
async function chooseRun(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  const { dir, name: stem } = path.parse(file.fsPath);
  const isRun = (name: string) =>
    name.startsWith(stem) && /^(-\d+)?\.gcadrun$/.test(name.slice(stem.length));
  const runs = (await readdir(dir)).filter(isRun);
  if (runs.length === 0) return file;
  const items = [
    ...runs.map((label) => ({ label, uri: vscode.Uri.file(path.join(dir, label)) })),
    { label: "A short search of the program as it is now", uri: file },
  ];
  return (await vscode.window.showQuickPick(items, { placeHolder: "Take it from" }))?.uri;
}

/** Offers the options of the choice that comes next, or else of the latest. */
export async function takeOption(): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== TYPE) {
    return void vscode.window.showInformationMessage("Start debugging a G-CAD program first.");
  }
  try {
    const selection = await chooseOption(await session.customRequest("gcad/options"));
    if (selection) await session.customRequest("gcad/take", selection);
  } catch (error) {
    void vscode.window.showWarningMessage((error as Error).message);
  }
}

async function chooseOption(choice: Choice): Promise<object | undefined> {
  const items: (vscode.QuickPickItem & { option?: number })[] = choice.options
    .filter(({ refusal }) => !refusal)
    .map(({ number, label, isTaken }) => ({
      label,
      description: isTaken ? "taken" : undefined,
      option: number,
    }));
  // A long range is listed only in part.
  if (choice.isNumeric) items.push({ label: "Another value…", alwaysShow: true });
  const picked = await vscode.window.showQuickPick(items, { title: choice.title });
  if (!picked || picked.option) return picked && { option: picked.option };
  const typed = await vscode.window.showInputBox({
    title: choice.title,
    validateInput: (text) =>
      text.trim() && Number.isFinite(Number(text)) ? undefined : "A number",
  });
  return typed ? { value: Number(typed) } : undefined;
}

/** Otherwise the adapter would go on pointing at lines of the old text. A saved run keeps its own sources. */
async function resumeAfterEdit(document: vscode.TextDocument): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (document.languageId !== "gcad" || session?.type !== TYPE) return;
  if (session.configuration.program.endsWith(".gcadrun")) return;
  const news = await session.customRequest("evaluate", { expression: ":reload" }).then(
    ({ result }) => result,
    (error: Error) => `Still debugging the earlier text. ${error.message}`,
  );
  vscode.debug.activeDebugConsole.appendLine(news);
}

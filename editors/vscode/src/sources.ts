import * as vscode from "vscode";

/** The G-CAD file that the user is looking at. A preview may have the focus, with the source beside it. */
export function currentFile(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.find(({ document }) => document.languageId === "gcad")?.document.uri;
}

/** Whether `gcad` can read the file. If not, tells the user what to do. */
export function isOnDisk(file: vscode.Uri | undefined): file is vscode.Uri {
  if (file?.scheme === "file") return true;
  const advice = file ? "Save this program to a file first." : "Open a G-CAD file first.";
  void vscode.window.showInformationMessage(advice);
  return false;
}

/** Saves every changed G-CAD file, since any of them may be included. */
export async function saveSources(): Promise<boolean> {
  const changed = vscode.workspace.textDocuments.filter(
    (document) => document.languageId === "gcad" && document.isDirty && !document.isUntitled,
  );
  return (await Promise.all(changed.map((document) => document.save()))).every(Boolean);
}

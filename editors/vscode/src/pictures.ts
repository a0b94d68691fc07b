// Where the preview gets its pictures: from `gcad export`, the language server or the debug adapter.

import { execFile } from "node:child_process";
import * as path from "node:path";
import * as vscode from "vscode";
import { findBinary, missingMessage } from "./binary";
import type { StepMap } from "./page";
import type { Server } from "./server";

const LARGEST_SVG = 64 * 1024 * 1024;

export interface Graph {
  title: string;
  svg: string;
  /** The files that the cells' `data-file` counts into. */
  files: (vscode.Uri | undefined)[];
}

/** The best plan of a short search, as SVG. It is rejected with what `gcad` has to say. */
export function bestPlan(file: string, signal: AbortSignal): Promise<string> {
  const binary = findBinary();
  if (!binary) return Promise.reject(new Error(missingMessage()));
  // A short name keeps the messages short, and "./" keeps it from reading as an option.
  const name = path.basename(file).replace(/^-/, "./-");
  return new Promise((resolve, reject) =>
    execFile(
      binary,
      ["export", name, "--format", "svg", "--out", "-"],
      { cwd: path.dirname(file), signal, killSignal: "SIGKILL", maxBuffer: LARGEST_SVG },
      (error, svg, messages) =>
        error ? reject(new Error(messages.trim() || error.message)) : resolve(svg),
    ),
  );
}

/** The graph of the Unit or the brief at a place in the source. */
export async function graphAt(server: Server, place: vscode.Location): Promise<Graph | undefined> {
  const { line, character } = place.range.start;
  const answer = await server.request<{ title: string; svg: string; files: (string | null)[] }>(
    "gcad/graph",
    {
      textDocument: { uri: place.uri.toString() },
      position: { line, character },
    },
  );
  if (!answer) return undefined;
  return { ...answer, files: answer.files.map((uri) => (uri ? vscode.Uri.parse(uri) : undefined)) };
}

/** The graph of an open Unit at the debugger's step: that of a frame, or else the innermost. */
export async function stepGraph(
  session: vscode.DebugSession,
  frameId: number | undefined,
): Promise<Graph | undefined> {
  const answer: { title: string; svg: string | null; sources: { path?: string }[] } =
    await session.customRequest("gcad/graph", { frameId });
  const files = answer.sources.map((source) =>
    source.path ? vscode.Uri.file(source.path) : vscode.debug.asDebugSourceUri(source, session),
  );
  return answer.svg ? { title: answer.title, svg: answer.svg, files } : undefined;
}

/** The map at the debugger's step, with one candidate of a placement or else the preferred one. */
export async function stepMap(
  session: vscode.DebugSession,
  option: number | undefined,
): Promise<StepMap> {
  return await session.customRequest("gcad/map", { option });
}

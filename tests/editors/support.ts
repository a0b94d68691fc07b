import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A limit on every wait, so that a fault ends the test. A busy machine stays far below it. */
export const PATIENCE_MS = 90_000;

/** A new folder that holds the sample project and the manual's bedroom, under a name that a shell would split. */
export function scratch(): { root: string; project: string } {
  const root = mkdtempSync(join(tmpdir(), "gcad-"));
  const project = join(root, "my flat");
  cpSync("tests/editors/project", project, { recursive: true });
  const manual = readFileSync("docs/debugger.md", "utf8");
  writeFileSync(join(project, "bedroom.gcad"), manual.match(/```gcad fails\n([^`]*)/)?.[1] ?? "");
  return { root, project };
}

/** Every example and conformance case, as the formatter lays it out. */
export function formattedPrograms(): { file: string; text: string }[] {
  return ["examples", "tests/conformance"]
    .flatMap((root) =>
      readdirSync(root, { recursive: true, encoding: "utf8" }).map((name) => join(root, name)),
    )
    .filter((file) => file.endsWith(".gcad"))
    .map((file) => ({
      file,
      text: execFileSync("gcad", ["fmt", "-"], { input: readFileSync(file), encoding: "utf8" }),
    }));
}

export async function until(what: string, holds: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(100);
  }
}

// The parts of the extension that need no editor.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { indentOf } from "../../editors/vscode/src/indent";
import { page } from "../../editors/vscode/src/page";
import { formattedPrograms, scratch } from "./support";

test("every line is indented as the formatter does it", () => {
  const programs = formattedPrograms();
  assert.ok(programs.length > 20);
  for (const { file, text } of programs) {
    const lines = text.split("\n");
    lines.forEach((line, row) => {
      if (line)
        assert.equal(indentOf(lines, row), line.search(/\S/), `${file}, formatted: ${line}`);
    });
  }
});

test("a half-typed form is indented, whatever comments and strings hold", () => {
  const next = (...lines: string[]) => indentOf([...lines, ""], lines.length);
  assert.equal(next("(A (G_AND () ; (("), 2);
  assert.equal(next("(A (G_AND ()", '  ((NAME "((;")'), 3);
  assert.equal(next("(drawing"), 2);
  assert.equal(next("(BROKEN ((", '(include "a")'), 0);
  assert.equal(next("(浴室 ((1 2)"), 7);
});

test("the preview shows a message as text", () => {
  const html = page({ error: "<script>alert(1)</script> &amp;" });
  assert.ok(html.includes("&#60;script&#62;alert(1)") && html.includes("&#38;amp;"));
});

test("every snippet checks without an error", (context) => {
  const { root, project } = scratch();
  context.after(() => rmSync(root, { recursive: true }));
  const snippets: Record<string, { body: string[] }> = JSON.parse(
    readFileSync("editors/vscode/snippets/gcad.json", "utf8"),
  );
  const callees = `(STEP (G_AND () () () ())) (FIRST (G_AND () () () ())) (SECOND (G_AND () () () ()))
    (EACH (G_AND (A) () () ())) (NEXT (G_AND (A) () ((secondary G_BF (A) (B))) (B)))`;
  for (const [name, { body }] of Object.entries(snippets)) {
    const text = body
      .join("\n")
      .replace('"$1"', '"rooms.gcad"')
      .replace(/\$\{\d[:|]([^,}]*)[^}]*\}|\$\d/g, "$1");
    const file = join(project, "snippet.gcad");
    writeFileSync(file, `${text}\n${callees}`);
    const { status, stdout, stderr } = spawnSync("gcad", ["check", file], { encoding: "utf8" });
    assert.equal(status, 0, `${name}: ${stdout}${stderr}`);
  }
});

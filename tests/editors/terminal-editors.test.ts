// Neovim and Emacs, each driven by a script in its own language.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type TestContext, test } from "node:test";
import { PATIENCE_MS, scratch, until } from "./support";

/** Runs an editor in a copy of the sample project, with a home of its own. */
function session(context: TestContext, editor: string, options: string[]) {
  const { root, project } = scratch();
  context.after(() => rmSync(root, { recursive: true }));
  const env = {
    PATH: process.env.PATH,
    LANG: "C.UTF-8",
    HOME: root,
    TMPDIR: root,
    GCAD_REPOSITORY: resolve("."),
    LUA_PATH: `${resolve("tests/editors/nvim")}/?.lua;;`,
  };
  const { status, stdout, stderr } = spawnSync(editor, options, {
    cwd: project,
    env,
    encoding: "utf8",
    timeout: 3 * PATIENCE_MS,
  });
  return {
    passes() {
      assert.ok(status === 0 && /\d passed, 0 failed/.test(stdout), stdout + stderr);
      for (const line of stdout.trim().split("\n")) context.diagnostic(line);
    },
    async leavesNoServer() {
      const id = readFileSync(join(project, "server.pid"), "utf8").trim();
      // A process that has ended may wait to be reaped, as Z.
      const state = () => spawnSync("ps", ["-o", "state=", id], { encoding: "utf8" }).stdout.trim();
      await until("the server to end", () => ["", "Z"].includes(state()));
    },
  };
}

/** The runtime path is the whole set-up. */
function neovim(context: TestContext, script: string) {
  const setUp = "lua vim.opt.runtimepath:prepend(vim.env.GCAD_REPOSITORY .. '/editors/nvim')";
  const file = resolve(`tests/editors/nvim/${script}.lua`);
  return session(context, "nvim", ["--headless", "--clean", "-n", "--cmd", setUp, "-l", file]);
}

test("Neovim, with the server", async (context) => {
  const editor = neovim(context, "server");
  editor.passes();
  await editor.leavesNoServer();
});

test("Neovim, killed, leaves no server", (context) => neovim(context, "crash").leavesNoServer());

test("Neovim, without the program", (context) => neovim(context, "offline").passes());

test("Neovim, with a stand-in for nvim-dap", (context) => neovim(context, "debugging").passes());

test("Emacs, with the lines in the manual", async (context) => {
  const editor = session(context, "emacs", [
    "--batch",
    "--load",
    resolve("tests/editors/emacs.el"),
  ]);
  editor.passes();
  await editor.leavesNoServer();
});

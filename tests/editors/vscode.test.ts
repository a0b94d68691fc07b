import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Code, stepper } from "./code-server";
import { scratch, until } from "./support";

async function colours(code: Code, words: string[]): Promise<Set<string>> {
  const colour = (word: string) => code.word(word).evaluate((span) => getComputedStyle(span).color);
  return new Set(await Promise.all(words.map(colour)));
}

test("VS Code, in a trusted folder", async (context) => {
  const { root, project } = scratch();
  const code = new Code(root, { "editor.inlayHints.enabled": "off", "editor.wordWrap": "on" });
  context.after(() => code.close());
  await code.open(project, "flat.gcad", { isTrusted: true });
  const { page } = code;
  const step = stepper(context, code);
  const squiggle = page.locator(".squiggly-error");
  const terminal = (text: RegExp) => page.locator(".xterm-rows", { hasText: text }).waitFor();
  const plan = async () => {
    const source = await code.preview
      .getByAltText("The best plan")
      .getAttribute("src")
      .catch(() => "");
    return Buffer.from(source?.split(",")[1] ?? "", "base64").toString();
  };
  const save = async (text: string) => {
    await page.keyboard.press("Control+s");
    await until(`${text} on the disk`, () =>
      readFileSync(join(project, "flat.gcad"), "utf8").includes(text),
    );
  };

  await step("the squiggle is on the branch that lacks an output", async () => {
    // The lenses push the lines down when they come, so nothing is measured or pointed at before.
    await page.locator(".codelens-decoration a").getByText("Run", { exact: true }).waitFor();
    await until("the squiggle under WIDE", async () => {
      const mark = await squiggle.first().boundingBox();
      const word = await code.word("WIDE").boundingBox();
      if (!mark || !word) return false;
      const [x, y] = [word.x + word.width / 2, word.y + word.height / 2];
      return mark.x < x && x < mark.x + mark.width && mark.y < y && y < mark.y + mark.height;
    });
  });

  await step("a hover reads a Query in English", async () => {
    await code.word("log_not").hover();
    await page.locator(".monaco-hover", { hasText: /USE.* is not/ }).waitFor();
  });

  await step("the preview shows why a broken program has no plan", async () => {
    await code.word("FLAT").click();
    await code.command("G-CAD: Preview the Best Plan");
    await code.preview.getByRole("alert").filter({ hasText: "flat.gcad:15" }).waitFor();
  });

  await step("the quick fix clears the squiggle", async () => {
    await code.word("WIDE").click();
    await page
      .locator(".codicon-light-bulb, .codicon-lightbulb-autofix, [class*=gutter-lightbulb]")
      .first()
      .waitFor();
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget", { hasText: "Yield" }).waitFor();
    await page.keyboard.press("Enter");
    await squiggle.waitFor({ state: "detached" });
  });

  await step("the preview draws the plan, and again after each save", async () => {
    await save("((450 500)) (WIDTH)");
    await until("a plan of the living room", async () => /<svg.*LIVING/is.test(await plan()));
    const image = code.preview.getByAltText("The best plan");
    await until("the picture", () => image.evaluate((it: HTMLImageElement) => it.naturalWidth > 0));
    await code.word("LIVING").dblclick();
    await page.keyboard.type("STUDIO");
    await save("STUDIO");
    await until("a plan of the studio", async () => /<svg.*STUDIO/is.test(await plan()));
    await code.command("View: Close Editors in Other Groups");
  });

  await step("a lens shows the best objective", async () => {
    await page.locator(".codelens-decoration", { hasText: /200,?000/ }).waitFor();
  });

  await step("the Run lens prints the plan in a terminal", async () => {
    await code.clickLens("Run");
    await terminal(/Saved\./);
    assert.ok(existsSync(join(project, "flat.gcadrun")));
    await code.command("View: Toggle Panel Visibility");
  });

  for (const verb of ["Explore", "Debug"]) {
    await step(`the ${verb} lens opens a terminal that closes with it`, async () => {
      const isRunning = () =>
        code
          .processes()
          .some(({ command }) => new RegExp(`^\\S*gcad ${verb} .*flat.gcad`, "i").test(command));
      await code.clickLens(verb);
      await terminal(/quit/i);
      assert.ok(isRunning());
      await page.keyboard.press("Control+c");
      await page
        .getByRole("tab", { name: `${verb.toLowerCase()} flat.gcad` })
        .waitFor({ state: "detached" });
    });
  }

  await step("Enter indents as the formatter does, and Ctrl+/ comments", async () => {
    await code.word("AREA").click();
    await page.keyboard.press("Control+End");
    await page.keyboard.type("(NEW (G_AND ()");
    await page.keyboard.press("Enter");
    await page.getByText("Ln 18, Col 3").waitFor();
    await page.keyboard.type("((A 1)");
    await page.keyboard.press("Enter");
    await page.getByText("Ln 19, Col 4").waitFor();
    await page.keyboard.press("Control+/");
    await save("(NEW (G_AND ()\n  ((A 1)\n  ;  )))");
  });
});

test("VS Code, in an untrusted folder", async (context) => {
  const { root, project } = scratch();
  // The folder's own settings name a program that does not exist yet.
  mkdirSync(join(project, ".vscode"));
  writeFileSync(join(project, ".vscode/settings.json"), '{"gcad.path": "bin/gcad"}');
  const code = new Code(root);
  context.after(() => code.close());
  await code.open(project, "flat.gcad", { isTrusted: false });
  const { page } = code;
  const step = stepper(context, code);
  const notice = (text: string) => page.locator(".notification-toast", { hasText: text });
  const servers = () => code.processes().filter(({ command }) => /^\S*gcad lsp/.test(command));

  await step("the grammar alone highlights", async () => {
    const words = ["G_OR", "G_MEM", "secondary", "900", '"rooms.gcad"'];
    await until("five colours", async () => (await colours(code, words)).size === words.length);
  });

  await step("nothing is run", async () => {
    await code.command("G-CAD: Run");
    await notice("runs nothing in an untrusted workspace").waitFor();
    assert.deepEqual(servers(), []);
    assert.ok(!existsSync(join(project, "flat.gcadrun")));
  });

  await step("once trusted, a missing program is reported with its cure", async () => {
    await notice("untrusted").getByRole("button", { name: "Manage Trust" }).click();
    await page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await notice('Cannot find the program "bin/gcad"')
      .filter({ hasText: "cargo install" })
      .waitFor();
  });

  await step("Retry starts the program that the setting names", async () => {
    mkdirSync(join(project, "bin"));
    execFileSync("sh", ["-c", 'ln -s "$(command -v gcad)" bin/gcad'], { cwd: project });
    await notice("Cannot find").getByRole("button", { name: "Retry" }).click();
    await page.getByRole("tab", { name: "flat.gcad" }).click();
    await page.locator(".squiggly-error").first().waitFor();
    const started = code
      .processes()
      .filter(({ command }) => command.includes("my flat/bin/gcad lsp"));
    assert.equal(started.length, 1);
  });
});
